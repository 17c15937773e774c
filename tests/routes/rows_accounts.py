from django.utils import timezone

from flex.access.models import Invitation, Member, StaffRole
from flex.access.roles import MEMBERS, STAFF, Role
from flex.privacy.operations import make_request
from tests.factories.accounts import a_person, an_invitation, some_terms
from tests.routes.table import EVERYONE, NO_ROLE, SIGNED_IN, Route

OWNER, ADMINISTRATOR, REVIEWER = Role.PROVIDER_ADMINISTRATOR, Role.ADMINISTRATOR, Role.REVIEWER
OVERSEERS = (ADMINISTRATOR, Role.AUDITOR)


def itself(provider):
    return [provider.pk]


def a_member(provider):
    return [Member.objects.create(user=a_person(), provider=provider, role=OWNER).pk]


def a_settler(provider):
    return [StaffRole.objects.create(user=a_person(), role=Role.SETTLER).user_id]


def a_token(provider):
    return [an_invitation(provider)]


def an_open_invitation(provider):
    an_invitation(provider)
    return [provider.invitations.get().pk]


def a_staff_invitation(provider):
    an_invitation(None, roles=[Role.SETTLER])
    return [Invitation.objects.get().pk]


def a_version(provider):
    return [some_terms().number]


def a_request(provider):
    return [make_request(kind="erasure", detail="", now=timezone.now(), by=a_person()).pk]


ROUTES = [
    Route("flex:about", EVERYONE),
    Route("flex:apply", [NO_ROLE]),
    Route("flex:application", SIGNED_IN, status=302),
    Route("flex:withdraw-application", SIGNED_IN, method="post", status=302),
    Route("flex:own-provider", MEMBERS),
    Route("flex:providers", STAFF),
    Route("flex:provider", STAFF, itself),
    Route("flex:provider-ask", [REVIEWER], itself, method="post"),
    Route("flex:provider-decide", [REVIEWER], itself, method="post"),
    Route("flex:provider-edit", [REVIEWER, OWNER], itself),
    Route("flex:provider-vat", [Role.SETTLER, ADMINISTRATOR], itself),
    Route("flex:colleagues", MEMBERS),
    Route("flex:colleague", [OWNER], a_member),
    Route("flex:staff", OVERSEERS),
    Route("flex:staff-member", [ADMINISTRATOR], a_settler),
    Route("flex:invite", [OWNER, ADMINISTRATOR]),
    Route("flex:revoke-invitation", [OWNER], an_open_invitation, method="post", status=302),
    Route("flex:revoke-staff-invitation", [ADMINISTRATOR], a_staff_invitation, "post", status=302),
    Route("flex:invitation", EVERYONE, a_token, common=True),
    Route("flex:terms", EVERYONE),
    Route("flex:terms-version", EVERYONE, a_version, common=True),
    Route("flex:accept-terms", [OWNER], a_version, method="post", status=302, common=True),
    Route("flex:publish-terms", [ADMINISTRATOR]),
    Route("flex:privacy", EVERYONE),
    Route("flex:own-data", SIGNED_IN),
    Route("flex:own-name", SIGNED_IN),
    Route("flex:own-data-export", SIGNED_IN),
    Route("flex:lift-restriction", SIGNED_IN, method="post", status=302),
    Route("flex:data-requests", OVERSEERS),
    Route("flex:data-request", OVERSEERS, a_request),
    Route("account_email", SIGNED_IN),
    Route("account_reauthenticate", SIGNED_IN),
    Route("account_email_verification_sent", EVERYONE),
    Route("account_confirm_email", EVERYONE, lambda provider: ["stale"], common=True),
    Route("account_reset_password", EVERYONE),
    Route("account_reset_password_done", EVERYONE),
    Route("account_reset_password_from_key", EVERYONE, lambda provider: ["1", "a"], common=True),
    Route("account_reset_password_from_key_done", EVERYONE),
]
