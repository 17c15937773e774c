import pytest
from allauth.mfa.models import Authenticator
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from flex.access.roles import MEMBERS, STAFF, SYSTEM, Role
from flex.audit.models import AuditEntry
from flex.audit.operations import audit
from flex.notifications.models import Email
from flex.privacy.erasure import erase
from folga.mfa.urls import urlpatterns
from tests.conftest import PASSWORD
from tests.factories.mfa import code_for

ON, CODE, RESET = "/accounts/mfa/on/", "/accounts/mfa/code/", "/accounts/mfa/reset/"


@pytest.fixture(autouse=True)
def _required(settings, monkeypatch):
    settings.FOLGA_STAFF_MFA = True
    # allauth signals on commit, which a test's transaction never reaches.
    monkeypatch.setattr("django.db.transaction.on_commit", lambda then, **_: then())


def with_password(user):
    client = Client(headers={"accept-language": "en"})
    client.post("/accounts/login/", {"login": user.email, "password": PASSWORD})
    return client


def enrol(user):
    client = with_password(user)
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    client.secret = client.get(ON).context["form"].secret
    page = client.post(ON, {"code": code_for(client.secret)}, follow=True)
    client.codes = page.context["unused_codes"]
    return client


def is_in(client):
    return client.get(reverse("flex:own-data")).status_code == 200


@pytest.mark.parametrize("role", STAFF)
def test_staff_can_neither_read_nor_post_until_they_have_an_app(user_with, role):
    client = with_password(user_with(role))
    for response in (client.get("/"), client.post(reverse("flex:invite")), client.get(RESET)):
        assert response["Location"] == ON
    assert client.post("/accounts/logout/")["Location"] == "/accounts/login/"


def test_it_is_a_choice_for_providers_and_in_the_demo(user_with):
    assert all(is_in(with_password(user_with(role))) for role in (None, *MEMBERS))
    audit("demo.created", by=SYSTEM)
    assert is_in(with_password(user_with(Role.SETTLER)))


@pytest.mark.parametrize("role", [Role.SETTLER, Role.PROVIDER_VIEWER])
def test_with_an_app_a_password_is_not_enough_and_each_code_works_once(user_with, role):
    user = user_with(role)
    first = enrol(user)
    assert is_in(first)
    assert len(set(first.codes)) == 10
    for code in (code_for(first.secret, 1), first.codes[0]):
        for is_fresh in (True, False):
            client = with_password(user)
            assert not is_in(client)
            client.post(CODE, {"code": code})
            assert is_in(client) == is_fresh
    assert first.codes[1] not in first.get("/accounts/mfa/recovery/").text


def test_a_session_opened_before_the_app_was_set_up_must_show_a_code(user_with):
    user = user_with(Role.DISPATCHER)
    earlier = with_password(user)
    owner = enrol(user)
    asked = earlier.get("/")["Location"]
    assert asked == "/accounts/mfa/confirm/?next=/"
    earlier.post("/accounts/mfa/off/")
    assert Authenticator.objects.count() == 2
    earlier.post(asked, {"code": owner.codes[0]})
    assert is_in(earlier)


def test_guessing_codes_pauses_even_the_right_one(user_with):
    user = user_with(Role.SETTLER)
    owner, client = enrol(user), with_password(user)
    assert "is required" in client.post(CODE, {"credential": "{}"}).text
    for _ in range(5):
        assert "That code is wrong" in client.post(CODE, {"code": "12345é"}).text
    client.post(CODE, {"code": owner.codes[0]})
    assert not is_in(client)


def test_secrets_are_of_no_use_without_the_sites_key(user_with, settings):
    user = user_with(Role.SETTLER)
    owner = enrol(user)
    stored = str([*Authenticator.objects.values(), dict(owner.session)])
    assert not any(secret in stored for secret in (owner.secret, *owner.codes))
    old, settings.SECRET_KEY = settings.SECRET_KEY, "another key"
    client = with_password(user)
    assert "cannot be checked" in client.post(CODE, {"code": owner.codes[0]}).text
    settings.SECRET_KEY_FALLBACKS = [old]
    client.post(CODE, {"code": owner.codes[0]})
    assert is_in(client)


def test_only_an_administrator_resets_and_never_their_own(user_with):
    loser, administrator = user_with(Role.SETTLER), user_with(Role.ADMINISTRATOR)
    lost, client = enrol(loser), enrol(administrator)
    assert lost.post(RESET, {"email": administrator.email}).status_code == 403
    assert "Another administrator" in client.post(RESET, {"email": administrator.email}).text
    client.post(RESET, {"email": loser.email.upper()})
    assert lost.get("/")["Location"] == ON
    assert AuditEntry.objects.get(code="access.mfa_reset").user == administrator
    assert Email.objects.filter(subject__regex="turned off|foi desativada").count() == 1


def test_the_command_resets_and_an_erasure_takes_the_secrets(user_with):
    one, other = user_with(Role.ADMINISTRATOR), user_with(Role.AUDITOR)
    enrol(one)
    enrol(other)
    call_command("reset_mfa", one.email)
    with pytest.raises(CommandError, match="No account"):
        call_command("reset_mfa", one.email)
    erase(other, timezone.now(), SYSTEM)
    assert not Authenticator.objects.exists()


def test_every_page_opens_for_its_owner_and_none_for_a_visitor(client, user_with):
    owner = enrol(user_with(Role.ADMINISTRATOR))
    for url in (reverse(route.name) for route in urlpatterns):
        assert client.get(url)["Location"].startswith("/accounts/login/")
        assert owner.get(url, follow=True).status_code == 200
    owner.post("/accounts/mfa/recovery/new/")
    assert not set(owner.get("/accounts/mfa/recovery/").context["unused_codes"]) & {*owner.codes}
    owner.post("/accounts/mfa/off/")
    assert owner.get("/")["Location"] == ON
    codes = AuditEntry.objects.order_by("pk").values_list("code", flat=True)
    assert list(codes) == ["access.mfa_on", "access.mfa_off"]
