import json
from datetime import timedelta
from io import StringIO
from urllib.parse import urlsplit

import pytest
import time_machine
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from flex.access.roles import Role, access_of
from flex.notifications.letters import text_of
from flex.notifications.operations import remember_language
from tests.conftest import PASSWORD
from tests.factories.accounts import an_invitation, mails_to, subjects_to

pytestmark = pytest.mark.django_db
NEW = "new@example.org"
OTHER_PASSWORD = "four quite other words"


def sign_up(client, address=NEW, password=PASSWORD, **more):
    form = {"email": address, "password1": password, "password2": password, **more}
    return client.post("/accounts/signup/", form)


def signs_in(address, password=PASSWORD):
    client = Client()
    client.post("/accounts/login/", {"login": address, "password": password})
    return client.get("/my-data/").status_code == 200


def set_password(client, link):
    page = client.get(link, follow=True)
    client.post(
        page.request["PATH_INFO"], dict.fromkeys(["password1", "password2"], OTHER_PASSWORD)
    )


def change_address(client, user, address):
    client.post("/accounts/login/", {"login": user.email, "password": PASSWORD})
    client.post("/accounts/email/", {"email": address, "action_add": ""})
    client.post("/accounts/reauthenticate/", {"password": PASSWORD, "next": "/accounts/email/"})
    assert mails_to(address).exists()


def test_an_account_opens_only_once_its_address_is_confirmed(client):
    sign_up(client, "New@Example.org")
    assert client.get("/apply/").status_code == 302
    link = mails_to(NEW).get().url
    client.get(link)  # As a mail scanner would.
    assert not signs_in(NEW)
    client.post(link)
    assert client.get("/apply/").status_code == 200
    assert User.objects.get().username == NEW


def test_a_confirmation_link_signs_no_other_browser_in_and_expires(client):
    sign_up(client)
    link, other = mails_to(NEW).get().url, Client()
    with time_machine.travel(timezone.now() + timedelta(days=3, minutes=1)):
        assert "já foi usada ou expirou" in other.get(link).text
    other.post(link)
    assert other.get("/my-data/").status_code == 302
    assert signs_in(NEW)


def test_signing_up_with_a_known_address_looks_the_same_and_tells_its_owner(client, user_with):
    user = user_with(Role.SETTLER)
    taken, free = sign_up(client, user.email, OTHER_PASSWORD), sign_up(Client())
    assert taken["Location"] == free["Location"]
    assert subjects_to(user.email) == ["Já tem uma conta"]
    assert not signs_in(user.email, OTHER_PASSWORD)


def test_someone_invited_comes_back_to_the_invitation_after_signing_up(client, provider):
    page = f"/join/{an_invitation(provider)}/"
    sign_up(client, next=page)
    assert client.post(mails_to(NEW).last().url)["Location"] == page
    client.post(page, {"consents": "on"})
    assert access_of(User.objects.get()).provider_id == provider.pk


def test_a_reset_link_comes_in_its_readers_language_and_works_once(client, user_with, settings):
    settings.FOLGA_SITE_URL = "https://flex.example.org"
    user = user_with()
    remember_language(user, "en")
    client.post("/accounts/reset/", {"email": user.email})
    mail = mails_to(user.email).get()
    assert mail.confidential
    assert "The link works once" in text_of(mail)
    assert "https://flex.example.org/accounts/reset/" in text_of(mail)
    set_password(client, mail.url)
    assert signs_in(user.email, OTHER_PASSWORD)
    assert subjects_to(user.email)[-1] == "Your password was changed"
    assert "já foi usada ou expirou" in Client().get(mail.url, follow=True).text


def test_a_reset_for_an_unknown_address_says_nothing_and_sends_nothing(client):
    assert client.post("/accounts/reset/", {"email": NEW})["Location"] == "/accounts/reset/sent/"
    assert subjects_to(NEW) == []


def test_a_new_address_counts_only_once_confirmed_and_the_old_one_is_told(client, user_with):
    user = user_with(Role.AUDITOR)
    old = user.email
    change_address(client, user, NEW)
    Client().post("/accounts/reset/", {"email": NEW})
    link = mails_to(NEW).get().url
    assert signs_in(old)
    client.post(link)
    user.refresh_from_db()
    assert (user.email, user.username) == (NEW, NEW)
    assert subjects_to(old) == ["O seu endereço de e-mail foi alterado"]
    assert not signs_in(old)


def test_changing_the_address_asks_for_the_password_again(client_as):
    answer = client_as().post("/accounts/email/", {"email": NEW, "action_add": ""})
    assert answer["Location"].startswith("/accounts/reauthenticate/")


def test_an_unconfirmed_change_does_not_keep_the_true_owner_from_signing_up(client, user_with):
    change_address(client, user_with(), NEW)
    sign_up(Client())
    assert User.objects.filter(email=NEW).exists()


def create_administrator(address):
    printed = StringIO()
    call_command("create_administrator", address, "--json", stdout=printed)
    return json.loads(printed.getvalue())["password_link"]


def test_the_first_administrator_sets_a_password_through_the_printed_link(client):
    set_password(client, urlsplit(create_administrator("New@example.org")).path)
    assert signs_in(NEW, OTHER_PASSWORD)
    assert access_of(User.objects.get()).roles == {Role.ADMINISTRATOR}
    assert create_administrator(NEW) is None


def test_a_password_chosen_before_confirming_does_not_open_an_administrators_account(client):
    sign_up(client)
    assert create_administrator(NEW)
    assert not signs_in(NEW)


def test_the_command_refuses_a_providers_member_and_a_bad_address(user_with):
    with pytest.raises(CommandError, match="already acts for a provider"):
        create_administrator(user_with(Role.PROVIDER_VIEWER).email)
    with pytest.raises(CommandError, match="not an e-mail address"):
        create_administrator("nobody")
