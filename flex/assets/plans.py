"""Which documents a planned asset needs (clause 3.3.2)."""

from enum import StrEnum

from flex.assets.rules import PRODUCERS, Technology

SMALL_PLANT_W = 1_000_000


class Plan(StrEnum):
    """What the provider says that it plans. Technology and power tell the rest."""

    SIMPLE = "simple"
    ADDED_STORAGE = "added_storage"
    SELF_CONSUMPTION = "self_consumption"
    INJECTING = "injecting"
    COLLECTIVE = "collective"


class Kind(StrEnum):
    """The clause's letters."""

    CONSUMPTION = "a"
    LARGE_PRODUCTION = "b"
    SMALL_PRODUCTION = "c"
    LARGE_STORAGE = "d"
    SMALL_STORAGE = "e"
    ADDED_STORAGE = "f"
    SELF_CONSUMPTION = "g"
    INJECTING = "h"
    COLLECTIVE = "i"


class Paper(StrEnum):
    PAID_QUOTE = "paid_quote"
    CAPACITY_TITLE = "capacity_title"
    PRIOR_REGISTRATION = "prior_registration"
    TITLE_OR_LICENCE = "title_or_licence"
    PRIOR_CONTROL = "prior_control"
    PERMIT = "permit"
    GRID_CHARGING = "grid_charging"


NEEDED = {
    Kind.CONSUMPTION: (Paper.PAID_QUOTE,),
    Kind.LARGE_PRODUCTION: (Paper.CAPACITY_TITLE,),
    Kind.SMALL_PRODUCTION: (Paper.PRIOR_REGISTRATION,),
    Kind.LARGE_STORAGE: (Paper.TITLE_OR_LICENCE, Paper.GRID_CHARGING),
    Kind.SMALL_STORAGE: (Paper.PRIOR_REGISTRATION, Paper.GRID_CHARGING),
    Kind.ADDED_STORAGE: (Paper.PRIOR_CONTROL, Paper.GRID_CHARGING),
    Kind.SELF_CONSUMPTION: (Paper.PERMIT,),
    Kind.INJECTING: (Paper.PRIOR_CONTROL, Paper.GRID_CHARGING),
    Kind.COLLECTIVE: (Paper.PRIOR_CONTROL, Paper.GRID_CHARGING),
}


def kind_of(plan: Plan, technology: Technology, installed_w: int) -> Kind:
    if plan is not Plan.SIMPLE:
        return Kind[plan.name]
    is_large = installed_w > SMALL_PLANT_W
    if technology is Technology.STORAGE:
        return Kind.LARGE_STORAGE if is_large else Kind.SMALL_STORAGE
    if technology in PRODUCERS:
        return Kind.LARGE_PRODUCTION if is_large else Kind.SMALL_PRODUCTION
    return Kind.CONSUMPTION
