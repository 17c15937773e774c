from typing import Any

from django import template
from django.utils import timezone

from flex.calendar.rules import day_at
from flex.providers.models import Provider
from flex.terms.queries import overdue_for

register = template.Library()


@register.inclusion_tag("flex/providers/banner.html")
def standing_banner(provider: Provider) -> dict[str, Any]:
    """Tell a provider's members why it cannot trade, if it cannot."""
    return {"provider": provider, "terms": overdue_for(provider, day_at(timezone.now()))}
