import pytest

from flex.access.roles import Role
from tests.conftest import PASSWORD

LOGIN = "/accounts/login/"


@pytest.fixture
def user(user_with):
    return user_with(Role.SETTLER)


def test_signing_in_leads_to_the_page_asked_for_and_signing_out_closes_it(client, user):
    form = {"login": user.email.upper(), "password": PASSWORD, "next": "/readings/upload/"}
    assert client.post(LOGIN, form)["Location"] == "/readings/upload/"
    assert client.get("/accounts/logout/").status_code == client.get("/").status_code == 200
    client.post("/accounts/logout/")
    assert client.get("/my-data/")["Location"] == f"{LOGIN}?next=/my-data/"


def test_a_wrong_password_is_refused_in_european_portuguese(client, user):
    page = client.post(LOGIN, {"login": user.email, "password": "wrong"}).text
    assert "palavra-passe que especificou" in page
    assert "senha" not in page.lower()


def test_repeated_wrong_passwords_pause_the_account(client, user):
    for _ in range(5):
        client.post(LOGIN, {"login": user.email, "password": "wrong"})
    page = client.post(LOGIN, {"login": user.email, "password": PASSWORD})
    assert "Demasiadas tentativas" in page.text


def test_an_inactive_account_is_told_so(client, user):
    user.is_active = False
    user.save()
    page = client.post(LOGIN, {"login": user.email, "password": PASSWORD}, follow=True)
    assert "Esta conta está inativa" in page.text
    assert client.get("/my-data/").status_code == 302


def test_a_password_can_be_changed_but_not_for_a_short_one(client, user):
    def change(new):
        form = {"oldpassword": PASSWORD, "password1": new, "password2": new}
        return client.post("/accounts/password/", form, follow=True).text

    client.force_login(user)
    assert "demasiado curta" in change("k8#p")
    assert "Palavra-passe alterada" in change("four quite other words")
    user.refresh_from_db()
    assert user.check_password("four quite other words")
