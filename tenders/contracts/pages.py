"""The page on which one step is taken: a few words, a form, and the way back."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from flex.uploads.operations import leaving_no_orphans
from flex.web.forms import refusals_shown_on
from tenders.contracts.progress import Progress, progress_of
from tenders.contracts.queries import visible_to


def progress_or_404(request: HttpRequest, pk: int) -> Progress:
    if found := progress_of(visible_to(request.user).filter(pk=pk)):
        return found[0]
    raise Http404


def step_page(
    request: HttpRequest,
    progress: Progress,
    *,
    form: forms.Form,
    act: Callable[[dict[str, Any], datetime], object],
    done: str,
    **page: object,
) -> HttpResponse:
    """`act` gets the form's values and the time. `page` has a `title`, `lead` and `button`."""
    if form.is_valid():
        with leaving_no_orphans(), refusals_shown_on(form):
            act(form.cleaned_data, timezone.now())
            messages.success(request, done)
            return redirect("tenders:contract", progress.contract.pk)
    context = {"contract": progress.contract, "form": form, **page}
    return render(request, "tenders/contracts/step.html", context)
