"""The contract as a PDF, in the active language."""

from collections.abc import Iterator
from datetime import datetime

from django.utils.translation import gettext as _
from reportlab.platypus import Flowable, KeepTogether

from flex import pdf
from flex.assets.models import DIRECTIONS, TECHNOLOGIES
from flex.calendar.rules import Days
from flex.web import formats
from tenders.contracts.models import PRODUCTS
from tenders.contracts.rules import Product
from tenders.contracts.signing.terms import Terms
from tenders.contracts.wording import window_row


def contract_pdf(terms: Terms, *, number: int, issued_at: datetime) -> bytes:
    edition = _("Unit %(unit)s, draft %(number)s of %(day)s") % {
        "unit": terms.unit,
        "number": number,
        "day": formats.day(issued_at),
    }
    sections = [
        (_("Parties"), _parties(terms)),
        (_("The service"), _service(terms)),
        (_("Service windows"), _windows(terms)),
        (_("Payment"), _payment(terms)),
        (_("Obligations"), _obligations(terms)),
        (_("Coming into force"), _force()),
    ]
    story = [pdf.paragraph(edition)]
    for place, (title, content) in enumerate(sections, 1):
        story += [pdf.heading(f"{place}. {title}"), *content]
    story += [_signatures(terms), pdf.heading(_("Annex: the unit’s assets")), _assets(terms)]
    return pdf.render_pdf(_("Contract for flexibility services"), story, footer=edition)


def _facts(*pairs: tuple[str, object]) -> Flowable:
    return pdf.facts(pair for pair in pairs if pair[1])


def _parties(terms: Terms) -> Iterator[Flowable]:
    yield _facts(
        (_("The operator"), terms.operator or _("The distribution system operator")),
        (_("The provider"), terms.provider),
        (_("Provider’s NIF"), terms.nif),
        (_("Provider’s address"), terms.address),
        (_("Provider’s contact"), terms.contact),
    )


def _service(terms: Terms) -> Iterator[Flowable]:
    yield pdf.paragraph(
        _(
            "The provider supplies this service with the assets in the annex, under the "
            "operator’s regulation for flexibility tenders, which forms part of this contract."
        )
    )
    yield _facts(
        (_("Tender"), terms.tender),
        (_("Bid"), terms.bid),
        (_("Zone"), terms.zone),
        (_("Product"), PRODUCTS[terms.product]),
        (_("Direction"), DIRECTIONS[terms.direction]),
        (_("Contracted power"), formats.kw(terms.flexible_w)),
        (_("Service period"), formats.span(Days(terms.first_day, terms.last_day))),
        (_("Response time"), f"{formats.number(terms.response_minutes)} min"),
        (_("Monitoring equipment"), terms.equipment or _("None beyond the existing meters")),
        (_("Qualification test passed"), terms.tested_at and formats.when(terms.tested_at)),
    )


def _windows(terms: Terms) -> Iterator[Flowable]:
    header = (_("Months"), _("Days"), _("Hours (Lisbon time)"))
    yield pdf.table([header, *map(window_row, terms.windows)])


def _payment(terms: Terms) -> Iterator[Flowable]:
    yield _facts(
        (_("Availability price"), formats.price(terms.availability_price, "MW/h")),
        (_("Utilisation price"), formats.price(terms.utilisation_price, "MWh")),
    )
    availability = _(
        "Availability is paid as the contracted power, times its price, times the hours for which "
        "the unit is available in the service windows."
    )
    if terms.product == Product.DYNAMIC:
        notified = _("Only hours notified at least %(days)s days ahead count.")
        availability += " " + notified % {"days": terms.availability_notice_days}
    yield pdf.paragraph(availability)
    utilisation = _(
        "Utilisation is paid on the energy delivered against the baseline. A quarter-hour below "
        "%(lower)s of the energy instructed earns nothing, and one above %(upper)s is paid as the "
        "energy instructed. Tests are not paid. Prices exclude VAT."
    )
    lower, upper = map(formats.percent, (terms.lower_band_percent, terms.upper_band_percent))
    yield pdf.paragraph(utilisation % {"lower": lower, "upper": upper})


def _obligations(terms: Terms) -> Iterator[Flowable]:
    duties = _(
        "The provider answers each instruction, changes its consumption or injection as instructed "
        "within the response time, and keeps in working order the equipment that the service "
        "needs. Meanwhile, reactive power keeps its sign and stays below %(limit)s of its value "
        "in the quarter-hour before the start."
    )
    yield pdf.paragraph(duties % {"limit": formats.percent(terms.reactive_limit_percent)})
    yield pdf.paragraph(
        _(
            "The operator may measure the service, test the unit again and attend the tests. It "
            "may remove the unit, by written notice, after consecutive failed tests."
        )
    )


def _force() -> Iterator[Flowable]:
    yield pdf.paragraph(
        _(
            "This contract comes into force when the operator accepts a copy with a digital or "
            "certified signature. Until then, either party may withdraw. The service starts on the "
            "first day of its period or, if that is later, on the day after the contract comes "
            "into force."
        )
    )


def _signatures(terms: Terms) -> Flowable:
    names = [f"{name}\n \n \n \n " for name in (terms.operator, terms.provider)]
    boxes = pdf.table([(_("For the operator"), _("For the provider")), names])
    return KeepTogether([pdf.space(), boxes])


def _assets(terms: Terms) -> Flowable:
    header = (_("Asset"), "CPE", _("Technology"), _("Installed power (kW)"))
    rows = [
        (name, cpe, TECHNOLOGIES[technology], formats.kilo(installed_w, None))
        for name, cpe, technology, installed_w in terms.assets
    ]
    return pdf.table([header, *rows], widths=(4, 4, 3, 3), numbers={3})
