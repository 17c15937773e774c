from flex.access.guards import routes_of

app_name = "settlement"
urlpatterns = routes_of(
    # One module for each topic that has pages.
    "settlement.closing.urls",
    "settlement.discrepancies.urls",
    "settlement.disputes.urls",
    "settlement.earnings.urls",
    "settlement.expected.urls",
    "settlement.explanation.urls",
    "settlement.gaps.urls",
    "settlement.opinion.urls",
    "settlement.quality.urls",
    "settlement.reports.urls",
    "settlement.reserves.earnings.urls",
    "settlement.reserves.inputs.urls",
    "settlement.reserves.ledgers.urls",
    "settlement.reserves.notes.urls",
    "settlement.runs.urls",
    "settlement.statements.urls",
)
