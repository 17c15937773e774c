"""What the demo's steps share."""

from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from flex.assets.models import Asset
from flex.calendar.rules import ONE_DAY, Calendar, Days, day_at
from flex.providers.models import Provider
from flex.zones.models import Zone
from folga.demo.simulation.timeline import Floats, Timeline
from tenders.auctions.models import Lot, Tender
from tenders.awards.models import Award
from tenders.contracts.models import Contract
from tenders.dispatch.models import Instruction

DAYS_OF_READINGS = 70


@dataclass(frozen=True)
class Account:
    role: str
    email: str
    password: str = field(repr=False)
    provider: str | None = None
    """The provider's name. Staff have none."""


@dataclass(frozen=True)
class ApiClient:
    provider: str | None
    client_id: str
    client_secret: str = field(repr=False)


@dataclass
class Demo:
    """Each step finds here what the earlier ones made, under the keys of `market.py`."""

    now: datetime
    accounts: list[Account] = field(default_factory=list)
    api_clients: list[ApiClient] = field(default_factory=list)
    operator_api_clients: list[ApiClient] = field(default_factory=list)
    providers: dict[str, Provider] = field(default_factory=dict)
    assets: dict[str, Asset] = field(default_factory=dict)
    """By name."""
    zones: dict[str, Zone] = field(default_factory=dict)
    """By area."""
    contracts: dict[str, Contract] = field(default_factory=dict)
    tenders: dict[str, Tender] = field(default_factory=dict)
    """By the keys of `calls.py`."""
    lots: dict[tuple[str, str], Lot] = field(default_factory=dict)
    """By tender and area."""
    awards: dict[str, Award] = field(default_factory=dict)
    """By the name of the bid's asset. Their contracts are not among `contracts`."""
    stories: dict[str, Instruction] = field(default_factory=dict)
    """The instructions that `script.py` names."""
    undisturbed_w: dict[str, Floats] = field(default_factory=dict)
    """Each asset's net power over the timeline, had it never been instructed."""
    net_w: dict[str, Floats] = field(default_factory=dict)
    """Each asset's true net power. Steps may bend it until the readings are stored."""

    @cached_property
    def today(self) -> date:
        return day_at(self.now)

    @cached_property
    def timeline(self) -> Timeline:
        """Return the quarter-hours that have readings."""
        return Timeline(Days(self.today - DAYS_OF_READINGS * ONE_DAY, self.today - ONE_DAY))

    def working_day(self, offset: int) -> date:
        """Return the working day that is so many after today or, if negative, before it."""
        calendar, day = Calendar(), self.today
        for _ in range(-offset):
            day -= ONE_DAY
            while not calendar.is_working(day):
                day -= ONE_DAY
        return calendar.add_working_days(day, max(offset, 0))
