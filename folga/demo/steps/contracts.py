from flex.access.roles import SYSTEM
from flex.calendar.rules import ONE_DAY, Days
from folga.demo.context import Demo
from folga.demo.market import UNITS
from folga.demo.script import CONTRACTS_START
from tenders.contracts.operations import record_contract
from tenders.contracts.rules import Service


def build(demo: Demo) -> None:
    first_day = demo.working_day(CONTRACTS_START)
    days = Days(first_day, first_day + 364 * ONE_DAY)
    for unit in UNITS:
        demo.contracts[unit.code] = record_contract(
            code=unit.code,
            provider=demo.providers[unit.provider],
            assets=[demo.assets[plant.name] for plant in unit.plants],
            product=unit.product,
            direction=unit.direction,
            flexible_w=unit.flexible_w,
            availability_price=unit.availability_price,
            utilisation_price=unit.utilisation_price,
            service=Service(days, (unit.window,)),
            by=SYSTEM,
        )
