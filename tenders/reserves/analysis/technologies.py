from django.utils.translation import gettext_lazy as _

from tenders.reserves.units.models import ReserveUnit

TECHNOLOGIES = {
    **dict(ReserveUnit.Technology.choices),
    "hydro": _("Hydro, type not given"),
    "thermal": _("Thermal, fuel not given"),
    "unknown": _("Technology not given"),
}
