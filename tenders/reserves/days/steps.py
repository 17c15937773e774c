"""Buttons that make one call and return to their page."""

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _


def picked_blocks(request: HttpRequest) -> list[int]:
    return [int(pk) for pk in request.POST.getlist("block") if pk.isdecimal() and len(pk) < 18]


def report_flags(request: HttpRequest, count: int) -> None:
    if count:
        messages.success(request, _("Blocks changed: %(count)s.") % {"count": count})
    else:
        messages.warning(request, _("Nothing changed. Select the blocks first."))
