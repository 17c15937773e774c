from django.urls import path

from tenders.reserves.restrictions import views
from tenders.reserves.restrictions.limits import views as limits
from tenders.reserves.restrictions.needs import views as needs
from tenders.reserves.restrictions.pairs import views as pairs
from tenders.reserves.restrictions.thermal import views as thermal

DAY = "reserves/days/<int:pk>/restrictions/"
SOLVED, RUN = "reserves/days/restrictions/<int:pk>/", "reserves/days/runs/<int:pk>/"
urlpatterns = [
    path(DAY, views.restrictions, name="restrictions"),
    path(f"{DAY}pairs/", pairs.pairs, name="restriction-blocks"),
    path(f"{DAY}offer/<int:unit_id>/", pairs.offer, name="restriction-offer"),
    path(f"{DAY}sheet/", pairs.sheet, name="restriction-sheet"),
    path(f"{DAY}limits/", limits.limits, name="network-limits"),
    path(f"{DAY}limits/set/", limits.limit, name="set-network-limits"),
    path(f"{DAY}solve/", needs.solve, name="solve-restriction"),
    path(SOLVED, needs.restriction, name="restriction"),
    path(f"{SOLVED}withdraw/", needs.withdraw, name="withdraw-restriction"),
    path(f"{DAY}starts/offer/<int:unit_id>/", thermal.offer, name="thermal-offer"),
    path(f"{DAY}starts/window/", thermal.window, name="thermal-window"),
    path(f"{DAY}runs/new/", thermal.order_run, name="order-thermal-run"),
    path(RUN, thermal.order, name="thermal-order"),
    path(f"{RUN}synchronisation/", thermal.synchronisation, name="thermal-synchronisation"),
    path(f"{RUN}cancel/", thermal.cancel, name="cancel-thermal-run"),
]
