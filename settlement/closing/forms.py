from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from settlement.payments.models import InstructionResult


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        max_length=500,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("The provider sees the reason for a withholding or an exclusion."),
    )


class ResultsForm(ReasonForm):
    """One decision on the results that were ticked."""

    results = forms.ModelMultipleChoiceField(
        InstructionResult.objects.defer("explanation"),
        widget=forms.MultipleHiddenInput,
        error_messages={"required": _("Tick at least one instruction.")},
    )
    action = forms.ChoiceField(
        choices=[(one, one) for one in ("confirm", "withhold", "exclude")], widget=forms.HiddenInput
    )


class ExclusionForm(ReasonForm):
    cpes = forms.MultipleChoiceField(
        label=_("Assets to leave out"), required=False, widget=forms.CheckboxSelectMultiple
    )
    field_order = ["cpes", "reason"]

    def __init__(self, data: Any, result: InstructionResult) -> None:
        outcome = result.outcome
        super().__init__(data, initial={"cpes": outcome.excluded_cpes}, prefix="exclusion")
        lacking = {lack.cpe for lack in outcome.pending.lacks} if outcome.pending else set()
        assets = result.contract.assets.values_list("cpe", "name")
        field: Any = self.fields["cpes"]
        field.choices = [
            (cpe, " · ".join(filter(None, [cpe, name, str(_("lacks data")) * (cpe in lacking)])))
            for cpe, name in sorted(assets, key=lambda one: (one[0] not in lacking, one[0]))
        ]
