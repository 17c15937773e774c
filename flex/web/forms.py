"""Django's forms in Bootstrap's clothes."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.utils.safestring import SafeString

from flex.errors import Refusal
from flex.web.formats import worded


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, str] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


@contextmanager
def refusals_shown_on(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """Turn a refusal into an error of the form, which keeps what was typed."""
    try:
        yield
    except Refusal as refusal:
        form.add_error(field, worded(refusal))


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
    return field.as_widget(attrs={"class": " ".join(filter(None, classes))})
