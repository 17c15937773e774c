from flex.access.guards import routes_of

app_name = "tenders"
urlpatterns = routes_of(
    # One module for each topic that has pages.
    "tenders.auctions.urls",
    "tenders.bids.urls",
    "tenders.dispatch.urls",
    "tenders.failures.urls",
    "tenders.contracts.urls",
    "tenders.qualification.urls",
    "tenders.awards.urls",
    "tenders.reserves.prices.urls",
    "tenders.reserves.analysis.urls",
    "tenders.reserves.units.urls",
    "tenders.reserves.band.urls",
    "tenders.reserves.commitments.urls",
    "tenders.reserves.days.urls",
    "tenders.reserves.secondary.urls",
    "tenders.reserves.tertiary.urls",
    "tenders.reserves.programmes.urls",
    "tenders.reserves.restrictions.urls",
)
