"""Sign-ins, named after their roles, with generated passwords and verified addresses."""

from concurrent.futures import ThreadPoolExecutor

from allauth.account.models import EmailAddress
from django.contrib.auth import get_user_model
from django.contrib.auth.hashers import make_password
from django.utils.crypto import get_random_string

from flex.access.models import STAFF, Member, Role, StaffRole
from folga.demo.context import Account, Demo

EVERY_STAFF_ROLE = "staff"
_LEGIBLE = "abcdefghjkmnpqrstuvwxyz23456789"


def build(demo: Demo) -> None:
    accounts = [*_staff(), *_members(demo)]
    with ThreadPoolExecutor() as pool:  # Hashing is slow by design, and releases the GIL.
        hashes = list(pool.map(make_password, [account.password for account in accounts]))
    for account, hashed in zip(accounts, hashes, strict=True):
        _store(demo, account, hashed)
    demo.accounts += accounts


def _staff() -> list[Account]:
    roles = (EVERY_STAFF_ROLE, *(role.value for role in STAFF))
    return [Account(role, f"{role}@example.org", _password()) for role in roles]


def _members(demo: Demo) -> list[Account]:
    first = next(iter(demo.providers))
    places = [(key, Role.PROVIDER_ADMINISTRATOR) for key in demo.providers]
    places += [(first, Role.PROVIDER_OPERATOR), (first, Role.PROVIDER_VIEWER)]
    return [
        Account(
            role.value,
            f"{role.removeprefix('provider_')}@{key}.example.com",
            _password(),
            demo.providers[key].name,
        )
        for key, role in places
    ]


def _password() -> str:
    return "-".join(get_random_string(5, _LEGIBLE) for _ in range(3))


def _store(demo: Demo, account: Account, hashed: str) -> None:
    email = account.email
    user = get_user_model().objects.create(username=email, email=email, password=hashed)
    EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)
    if account.provider:
        provider = next(one for one in demo.providers.values() if one.name == account.provider)
        Member.objects.create(user=user, provider=provider, role=account.role)
    else:
        roles = STAFF if account.role == EVERY_STAFF_ROLE else (account.role,)
        StaffRole.objects.bulk_create(StaffRole(user=user, role=role) for role in roles)
