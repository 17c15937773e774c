"""`{% load folga %}`: formats as filters, and the tags that pages share."""

from collections.abc import Callable
from typing import Any

from django import template
from django.forms import BaseForm

from flex.web import cells, formats, forms, maps, site

register = template.Library()


def _as_filter(show: Callable[..., str]) -> Callable[..., str]:
    def shown(value: Any, argument: Any = None) -> str:
        if value is None or (isinstance(value, str) and not value):
            return formats.NOTHING
        return show(value) if argument is None else show(value, argument)

    return shown


for _format in (
    formats.number,
    formats.kilo,
    formats.kw,
    formats.kwh,
    formats.euros,
    formats.price,
    formats.percent,
    formats.day,
    formats.clock,
    formats.when,
    formats.span,
    formats.worded,
):
    register.filter(_format.__name__, _as_filter(_format))
register.filter("control", forms.control)
register.simple_tag(takes_context=True, name="table_rows")(cells.rows_html)
register.inclusion_tag("flex/web/map.html", name="map")(maps.map_context)


@register.simple_tag(takes_context=True)
def page_frame(context: template.Context) -> dict[str, Any]:
    return site.frame_for(context.get("request"))


@register.inclusion_tag("flex/forms/fields.html")
def form_fields(form: BaseForm) -> dict[str, Any]:
    return {"form": form}


@register.inclusion_tag("flex/web/chart.html")
def chart(figure: dict[str, Any], description: str) -> dict[str, Any]:
    """Draw a Plotly figure. The description stands in for it where it cannot be seen."""
    return {"figure": figure, "description": description}
