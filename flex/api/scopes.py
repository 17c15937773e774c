"""What a client may be allowed to do, and the roles that it needs for that."""

from collections.abc import Collection

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from flex.access.roles import MEMBERS, Role
from flex.topics import is_on


class Scope(TextChoices):
    ASSETS_READ = "assets:read", _("Read assets")
    ASSETS_WRITE = "assets:write", _("Register and change assets")
    TENDERS_READ = "tenders:read", _("Read tenders, bids and awards")
    BIDS_WRITE = "bids:write", _("Submit and withdraw bids")
    CONTRACTS_READ = "contracts:read", _("Read contracts and unavailability")
    UNAVAILABILITY_WRITE = "unavailability:write", _("Declare unavailability")
    INSTRUCTIONS_READ = "instructions:read", _("Read instructions")
    INSTRUCTIONS_ANSWER = "instructions:answer", _("Accept and decline instructions")
    INSTRUCTIONS_WRITE = "instructions:write", _("Issue and change instructions")
    PROGRAMMES_READ = "programmes:read", _("Read programmes")
    PROGRAMMES_WRITE = "programmes:write", _("Send programmes")
    READINGS_READ = "readings:read", _("Read meter readings")
    READINGS_WRITE = "readings:write", _("Send meter readings")
    RESULTS_READ = "results:read", _("Read baselines and payments")
    DISPUTES_WRITE = "disputes:write", _("Open and answer disputes")
    INVOICES_WRITE = "invoices:write", _("Record invoice numbers")
    RESERVES_READ = "reserves:read", _("Read the national reserve markets")
    RESERVES_OFFER = "reserves:offer", _("Send reserve offers")
    RESERVES_OPERATE = "reserves:operate", _("Run the national reserve markets")
    RESERVES_REPORT = "reserves:report", _("Send the transmission operator's values")
    READ_TARGETS = "read_targets", _("OpenADR 3.1: read programs and events")
    READ_ALL = "read_all", _("OpenADR 3.0.1: read programs and events")
    WRITE_REPORTS = "write_reports", _("OpenADR: answer events")


_READS = (
    Scope.ASSETS_READ,
    Scope.TENDERS_READ,
    Scope.CONTRACTS_READ,
    Scope.INSTRUCTIONS_READ,
    Scope.PROGRAMMES_READ,
    Scope.READINGS_READ,
    Scope.RESULTS_READ,
    Scope.RESERVES_READ,
)
_FOR_PROVIDERS = {
    **dict.fromkeys((*_READS, Scope.READ_TARGETS, Scope.READ_ALL), Role.PROVIDER_VIEWER),
    Scope.ASSETS_WRITE: Role.PROVIDER_ADMINISTRATOR,
    Scope.BIDS_WRITE: Role.PROVIDER_ADMINISTRATOR,
    Scope.UNAVAILABILITY_WRITE: Role.PROVIDER_OPERATOR,
    Scope.INSTRUCTIONS_ANSWER: Role.PROVIDER_OPERATOR,
    Scope.PROGRAMMES_WRITE: Role.PROVIDER_OPERATOR,
    Scope.DISPUTES_WRITE: Role.PROVIDER_OPERATOR,
    Scope.INVOICES_WRITE: Role.PROVIDER_ADMINISTRATOR,
    Scope.RESERVES_OFFER: Role.PROVIDER_OPERATOR,
    Scope.WRITE_REPORTS: Role.PROVIDER_OPERATOR,
}
_FOR_THE_OPERATOR = {
    **dict.fromkeys(_READS, Role.AUDITOR),
    Scope.UNAVAILABILITY_WRITE: Role.DISPATCHER,
    Scope.INSTRUCTIONS_WRITE: Role.DISPATCHER,
    Scope.PROGRAMMES_WRITE: Role.SETTLER,
    Scope.RESERVES_OPERATE: Role.DISPATCHER,
    Scope.RESERVES_REPORT: Role.SETTLER,
    Scope.READINGS_WRITE: Role.SETTLER,
    Scope.DISPUTES_WRITE: Role.SETTLER,
    Scope.INVOICES_WRITE: Role.SETTLER,
}


def scopes_open_to(*, provider: bool) -> list[Scope]:
    """Return the scopes that a provider's client may hold, or else those of the operator's."""
    roles = _FOR_PROVIDERS if provider else _FOR_THE_OPERATOR
    return [scope for scope in Scope if scope in roles and is_on(scope.partition(":")[0])]


def roles_for(scopes: Collection[Scope], *, provider: bool) -> set[Role]:
    """Return the least roles that let a client use these scopes. A member has just one."""
    if provider:
        return {min((_FOR_PROVIDERS[scope] for scope in scopes), key=MEMBERS.index)}
    return {_FOR_THE_OPERATOR[scope] for scope in scopes}
