from dataclasses import asdict

from stdnum.pt import nif

from flex.providers.models import Provider
from flex.providers.rules import Contact
from folga.demo.context import Demo
from folga.demo.market import PROVIDERS


def build(demo: Demo) -> None:
    for number, (key, name) in enumerate(PROVIDERS.items(), start=1):
        demo.providers[key] = Provider.objects.create(
            name=name,
            nif=synthetic_nif(number),
            status=Provider.Status.APPROVED,
            kind=Provider.Kind.AGGREGATOR if key == "aggregator" else Provider.Kind.CONNECTED,
            **asdict(synthetic_contact(f"administrator@{key}.example.com")),
        )


def synthetic_contact(address: str) -> Contact:
    return Contact(
        address="Rua do Exemplo, 1",
        postal_code="0000-000",
        locality="Vila Sintética",
        contact_name="Gestão de energia",
        contact_email=address,
        phone="+351 200 000 000",
    )


def synthetic_nif(number: int) -> str:
    digits = f"59999{number:03d}"
    return digits + nif.calc_check_digit(digits)
