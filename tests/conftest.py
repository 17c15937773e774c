import gc
import itertools
import os
from pathlib import Path

import pytest
from allauth.account.models import EmailAddress
from django.contrib.auth import get_user_model
from django.core.cache import cache
from django.test import Client
from django.utils import translation

from flex.access.models import MEMBERS, Member, StaffRole
from flex.providers.models import Provider
from tests.factories.api import credentials, with_token

ROOT = Path(__file__).resolve().parent.parent
PASSWORD = "a password for the tests"

# A command that a test starts must choose its settings as it does for a user.
os.environ.pop("DJANGO_SETTINGS_MODULE", None)


def pytest_collection_finish():
    """Spare the collector from walking every module and test again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


@pytest.fixture(autouse=True)
def _clean_slate(settings, tmp_path_factory):
    """Keep one test's language, sign-in limits and uploads from the next."""
    cache.clear()
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / f"uploads-{os.urandom(6).hex()}"
    with translation.override("en"):
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout. Tests that need it skip without it."""
    folder = ROOT.parent / "shared"
    if not (folder / "cases").is_dir():
        pytest.skip("the reference data is not beside this checkout")
    return folder


@pytest.fixture
def provider(db):
    return Provider.objects.create(name="Moagem do Vale", status=Provider.Status.APPROVED)


@pytest.fixture
def user_with(db, request):
    """Make a user with a role, or with none. A member belongs to `provider` unless told."""
    numbers = itertools.count(1)

    def make(role=None, provider=None):
        email = f"{role or 'nobody'}-{next(numbers)}@example.org"
        user = get_user_model().objects.create_user(email, email, PASSWORD)
        EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)
        if role in MEMBERS:
            provider = provider or request.getfixturevalue("provider")
            Member.objects.create(user=user, provider=provider, role=role)
        elif role:
            StaffRole.objects.create(user=user, role=role)
        return user

    return make


@pytest.fixture
def client_as(user_with):
    """Make a client that is signed in as a new user, who is its `.user`."""

    def make(role=None, provider=None, language="en"):
        client = Client(headers={"accept-language": language})
        client.user = user_with(role, provider)
        client.force_login(client.user)
        return client

    return make


@pytest.fixture
def api_as(db):
    """Make a client with a token: a provider's, or the operator's for None. It has every scope."""
    return lambda provider, scopes=None: with_token(*credentials(provider, scopes))
