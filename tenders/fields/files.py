"""The questions that an upload asks about how its file is written."""

from django import forms
from django.utils.translation import gettext_lazy as _


def decimal_mark_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("Which is the decimal mark?"),
        required=False,
        choices=[
            ("", _("Tell from the file")),
            ("comma", _("The comma: 1,250 is one and a quarter")),
            ("point", _("The point: 1.250 is one and a quarter")),
        ],
    )


def date_order_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("How are the dates written?"),
        required=False,
        choices=[
            ("", _("Tell from the file")),
            ("dmy", _("Day, month, year")),
            ("mdy", _("Month, day, year")),
        ],
    )
