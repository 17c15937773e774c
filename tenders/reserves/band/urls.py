from django.urls import path

from flex.access.guards import allow
from tenders.reserves.band.auctions import offer_views as offers
from tenders.reserves.band.auctions import views as auctions
from tenders.reserves.band.contracts import views as contracts
from tenders.reserves.band.contracts.steps import STEPS
from tenders.reserves.band.duty import views as duty
from tenders.reserves.band.eligibility import views as eligibility
from tenders.reserves.band.trials import draw_views as draws
from tenders.reserves.band.trials import views as trials

_ROUTES = [
    ("auctions/", auctions.auctions, "band-auctions"),
    ("auctions/new/", auctions.new_auction, "new-band-auction"),
    ("auctions/<int:pk>/", auctions.auction, "band-auction"),
    ("auctions/<int:pk>/cancel/", auctions.cancel_auction, "cancel-band-auction"),
    ("auctions/<int:pk>/clear/", auctions.clear_auction, "clear-band-auction"),
    ("auctions/<int:pk>/sheet/", offers.upload, "band-sheet"),
    ("auctions/periods/<int:pk>/repeat/", auctions.repeat_auction, "repeat-band-auction"),
    ("auctions/periods/<int:pk>/units/<int:unit_pk>/", offers.offer, "band-offer"),
    ("auctions/offers/<int:pk>/withdraw/", offers.withdraw, "withdraw-band-offer"),
    ("contracts/", contracts.contracts, "band-contracts"),
    ("contracts/<int:pk>/", contracts.contract, "band-contract"),
    ("contracts/suspensions/<int:pk>/lift/", contracts.lift, "lift-band-suspension"),
    ("duty/", duty.duty, "band-duty"),
    ("tests/", trials.tests, "band-tests"),
    ("tests/<int:pk>/", trials.test, "band-test"),
    ("tests/<int:pk>/notify/", trials.notify, "notify-band-test"),
    ("tests/<int:pk>/decide/", trials.decide, "decide-band-test"),
    ("tests/<int:pk>/reschedule/", trials.reschedule, "reschedule-band-test"),
    ("tests/<int:pk>/comment/", trials.comment, "comment-band-test"),
    ("tests/draws/", draws.draw_list, "band-draws"),
    ("tests/draws/new/", draws.new_draw, "new-band-draw"),
    ("tests/draws/<int:pk>/", draws.draw, "band-draw"),
    ("tests/draws/<int:pk>/choose/", draws.choose, "choose-band-tests"),
]
urlpatterns = [
    path("reserves/units/<int:pk>/eligibility/", eligibility.assess, name="assess-unit"),
    *(path(f"reserves/band/{address}", view, name=name) for address, view, name in _ROUTES),
    *(
        path(
            f"reserves/band/contracts/<int:pk>/{name}/",
            allow(*step.roles)(contracts.step),
            {"name": name},
            name=f"band-contract-{name}",
        )
        for name, step in STEPS.items()
    ),
]
