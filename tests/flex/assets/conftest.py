import pytest

from flex.access.roles import Role
from flex.providers.models import Provider


@pytest.fixture
def member(client_as):
    return client_as(Role.PROVIDER_OPERATOR)


@pytest.fixture
def reviewer(client_as):
    return client_as(Role.REVIEWER)


@pytest.fixture
def rival(db):
    return Provider.objects.create(name="Rival Energia", status=Provider.Status.APPROVED)
