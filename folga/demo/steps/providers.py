from stdnum.pt import nif

from flex.providers.models import Provider
from folga.demo.context import Demo
from folga.demo.market import PROVIDERS


def build(demo: Demo) -> None:
    for number, (key, name) in enumerate(PROVIDERS.items(), start=1):
        demo.providers[key] = Provider.objects.create(
            name=name, nif=synthetic_nif(number), status=Provider.Status.APPROVED
        )


def synthetic_nif(number: int) -> str:
    digits = f"59999{number:03d}"
    return digits + nif.calc_check_digit(digits)
