"""What an application must hold (clauses 2.4 to 2.6)."""

from dataclasses import dataclass

from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.pt import nif

from flex.errors import Refusal, gettext_noop


class InvalidNif(Refusal):
    pass


@dataclass(frozen=True)
class Contact:
    address: str
    postal_code: str
    locality: str
    contact_name: str
    contact_email: str
    phone: str


def checked_nif(text: str) -> str:
    """Return a NIF's nine digits, however it was spaced, or refuse it."""
    try:
        return nif.validate("".join(text.split()))
    except InvalidChecksum:
        template = gettext_noop("The last digit of this NIF does not match the others.")
    except ValidationError:
        template = gettext_noop("A NIF has nine digits, and does not start with 0.")
    raise InvalidNif(template)


def names_a_person(number: str) -> bool:
    """Tell whether a NIF is an individual's, which makes its provider's details personal data."""
    return number.startswith(("1", "2", "3", "45"))
