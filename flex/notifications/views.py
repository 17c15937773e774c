from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from flex.access.guards import allow, signed_in
from flex.access.roles import Role
from flex.notifications import letters, operations, queries
from flex.notifications.tables import EmailFilter, EmailTable
from flex.web.lists import list_page

NOTICES_ON_A_PAGE = 20


@signed_in
@require_safe
def inbox(request: HttpRequest) -> HttpResponse:
    notices = queries.visible_to(request.user).order_by("-pk")
    only_unread = "unread" in request.GET
    shown = notices.filter(read_at=None) if only_unread else notices
    context = {
        "title": _("Notifications"),
        "page": Paginator(shown, NOTICES_ON_A_PAGE).get_page(request.GET.get("page")),
        "only_unread": only_unread,
        "newest": notices.values_list("pk", flat=True).first(),
    }
    return render(request, "flex/notifications/inbox.html", context)


@signed_in
@require_POST
def read(request: HttpRequest) -> HttpResponse:
    """Mark one notice as read and go to its page, or mark all that the inbox had when shown."""
    mine = queries.visible_to(request.user)
    if "notice" not in request.POST:
        shown = mine.filter(pk__lte=_number(request.POST.get("up_to")))
        operations.mark_read(notices=shown, now=timezone.now())
        return redirect("flex:notifications")
    notice = get_object_or_404(mine, pk=_number(request.POST["notice"]))
    operations.mark_read(notices=mine.filter(pk=notice.pk), now=timezone.now())
    is_ours = notice.url.startswith("/") and url_has_allowed_host_and_scheme(notice.url, None)
    return redirect(notice.url if is_ours else "flex:notifications")


def _number(text: Any) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 19 else 0


@allow(Role.ADMINISTRATOR)
@require_safe
def outbox(request: HttpRequest) -> HttpResponse:
    emails = queries.emails_visible_to(request.user)
    readable = queries.outbox_is_readable()
    return list_page(
        request,
        title=_("Outgoing e-mail"),
        lead=_("The messages of the last 90 days, and whether each has gone out."),
        table=EmailTable,
        filters=EmailFilter(request.GET, emails.order_by("-pk")),
        exclude=() if readable else ("subject_text",),
        empty=_("No e-mail has been queued yet."),
        template="flex/notifications/outbox.html",
        context={
            "readable": readable,
            "in_folder": queries.transport() == queries.FOLDER_BACKEND,
            "failures": emails.filter(error__isnull=False).exists(),
        },
    )


@allow(Role.ADMINISTRATOR)
@require_safe
def outbox_email(request: HttpRequest, pk: int) -> HttpResponse:
    email = get_object_or_404(queries.emails_visible_to(request.user), pk=pk)
    context: dict[str, Any] = {"title": _("E-mail"), "email": email}
    if queries.outbox_is_readable():
        context |= {"title": letters.subject_of(email), "text": letters.text_of(email)}
    return render(request, "flex/notifications/email.html", context)


@allow(Role.ADMINISTRATOR)
@require_POST
def retry(request: HttpRequest) -> HttpResponse:
    count = operations.retry_emails(now=timezone.now(), by=request.user)
    messages.success(request, _("Messages queued again: %(count)s.") % {"count": count})
    return redirect("flex:outbox")
