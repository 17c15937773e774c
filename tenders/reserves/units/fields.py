from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


class RowsForm(forms.Form):
    """A form followed by numbered rows, of which the empty ones are left out."""

    row: type[forms.Form]
    legend: Any
    shown = 3

    def __init__(self, *args: Any, count: int, rows: Any = (), **options: Any) -> None:
        super().__init__(*args, **options)
        initials = [*rows, *[None] * (count - len(rows))]
        self.rows: list[Any] = [self._row(n, one) for n, one in enumerate(initials, start=1)]
        used = [n for n, row in enumerate(self.rows, start=1) if row.is_bound or row.initial]
        self.folded_from = max(self.shown, *used, 0) + 1

    def _row(self, number: int, initial: dict[str, Any] | None) -> forms.Form:
        prefix = f"row{number}"
        is_filled = any(self.data.get(f"{prefix}-{n}", "").strip() for n in self.row.base_fields)
        row: Any = self.row(
            self.data if is_filled else None,
            prefix=prefix,
            initial=None if self.is_bound else initial,
            use_required_attribute=False,
        )
        row.legend = self.legend % {"number": number}
        return row

    def clean(self) -> dict[str, Any]:
        filled = [row for row in self.rows if row.is_bound]
        if not all(row.is_valid() for row in filled):
            raise forms.ValidationError(_("Correct the rows that are marked."))
        return self.cleaned_data | {"rows": [row.cleaned_data for row in filled]}
