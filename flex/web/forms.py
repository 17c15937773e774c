"""Binding forms, showing refusals, and Django's widgets in Bootstrap's clothes."""

import html
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.forms.utils import flatatt
from django.http import HttpRequest, QueryDict
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe

from flex.errors import Refusal
from flex.web.formats import worded

F = TypeVar("F", bound=forms.BaseForm)


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, str] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class _QuickSelect(forms.Select):
    """Django's own renders two templates for each option, which a long list makes slow."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        choices: list[tuple[Any, Any]] = list(iter(self.choices))
        chosen = self.format_value(value) or []
        if any(isinstance(label, list | tuple) for _, label in choices):
            return super().render(name, value, attrs, renderer)
        keys = (("" if key is None else str(key), label) for key, label in choices)
        options = "".join(
            f'<option value="{html.escape(key)}"{" selected" * (key in chosen)}>'
            f"{html.escape(label) if type(label) is str else conditional_escape(label)}</option>"
            for key, label in keys
        )
        return format_html(
            '<select name="{}"{}>{}</select>',
            name,
            flatatt(self.build_attrs(self.attrs, attrs)),
            mark_safe(options),
        )


def posted(request: HttpRequest) -> QueryDict | None:
    """Return a form's data, which leaves it unbound unless the request is a POST."""
    return request.POST if request.method == "POST" else None


def bound(request: HttpRequest, form: type[F], **options: Any) -> F:
    """Return a form, with the request's data and files if it is a POST."""
    if request.method == "POST":
        return form(request.POST, request.FILES, **options)
    return form(**options)


@contextmanager
def refusals_shown_on(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """Turn a refusal into an error of the form, which keeps what was typed."""
    try:
        yield
    except Refusal as refusal:
        form.add_error(field, worded(refusal))


@contextmanager
def refusals_announced(request: HttpRequest) -> Iterator[None]:
    """Show a refusal on the next page, for an action that has no form to keep."""
    try:
        yield
    except Refusal as refusal:
        messages.error(request, worded(refusal))


def control(field: forms.BoundField) -> SafeString:
    """Render a field's widget. Django itself ties it to its help text and errors."""
    widget = field.field.widget
    if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
        style = "form-check-input"
    else:
        style = "form-select" if isinstance(widget, forms.Select) else "form-control"
    classes = [widget.attrs.get("class"), style, "is-invalid" if field.errors else None]
    if isinstance(widget, forms.RadioSelect):
        classes = [widget.attrs.get("class"), "choices"]  # Django sets it on the wrapper too.
    if type(widget) is forms.Select:
        widget = _QuickSelect(widget.attrs, widget.choices)
    return field.as_widget(widget, attrs={"class": " ".join(filter(None, classes))})
