from django import forms
from django.utils.translation import gettext_lazy as _

from flex.access.roles import Role

MEMBER_ROLES = {
    Role.PROVIDER_ADMINISTRATOR: _("Administrator: also manages colleagues and accepts the terms"),
    Role.PROVIDER_OPERATOR: _("Operator: registers assets, bids and answers instructions"),
    Role.PROVIDER_VIEWER: _("Viewer: reads, and changes nothing"),
}
STAFF_ROLES = {
    Role.REVIEWER: _("Reviewer: registrations, assets, tenders and contracts"),
    Role.DISPATCHER: _("Dispatcher: instructions and availability"),
    Role.SETTLER: _("Settlement officer: readings, payments and statements"),
    Role.AUDITOR: _("Auditor: reads, and changes nothing"),
    Role.ADMINISTRATOR: _("Market administrator: staff, terms, parameters and personal data"),
}


class Ticks(forms.RadioSelect):
    """Check boxes, laid out as the portal lays out radio buttons."""

    allow_multiple_selected = True
    input_type = "checkbox"

    def use_required_attribute(self, initial: object) -> bool:
        return False


class MemberRoleForm(forms.Form):
    role = forms.ChoiceField(
        label=_("Role"), choices=list(MEMBER_ROLES.items()), widget=forms.RadioSelect
    )

    def roles(self) -> list[str]:
        return [self.cleaned_data["role"]]


class StaffRolesForm(forms.Form):
    role = forms.MultipleChoiceField(
        label=_("Roles"), choices=list(STAFF_ROLES.items()), widget=Ticks
    )

    def roles(self) -> list[str]:
        return self.cleaned_data["role"]


class _Invitation(forms.Form):
    field_order = ["address", "role", "language"]

    address = forms.EmailField(label=_("E-mail address"), max_length=254)
    language = forms.ChoiceField(
        label=_("Language of the invitation"), choices=[("pt-pt", "Português"), ("en", "English")]
    )


class ColleagueInvitationForm(_Invitation, MemberRoleForm):
    pass


class StaffInvitationForm(_Invitation, StaffRolesForm):
    pass


def consent_field() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("I consent to the use of my personal data as the privacy notice describes.")
    )


class JoinForm(forms.Form):
    consents = consent_field()
