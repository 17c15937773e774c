from django.urls import path

import settlement.earnings.urls  # noqa: F401  It registers `folga_month`.
from settlement.statements import draft_views, views

urlpatterns = [
    path("statements/", views.statements, name="statements"),
    path("statements/<int:pk>/", views.statement, name="statement"),
    path("statements/<int:pk>/invoice/", views.invoice, name="statement-invoice"),
    path("statements/lines/<int:pk>/", views.line, name="statement-line"),
    path("statements/evidence/<int:pk>/", views.evidence, name="statement-evidence"),
    path("closing/<slug:code>/<folga_month:month>/", draft_views.prepare, name="prepare-month"),
    path("closing/<int:pk>/", draft_views.closed_month, name="closed-month"),
    path("closing/<int:pk>/approve/", draft_views.approve, name="approve-month"),
    path("closing/<int:pk>/discard/", draft_views.discard, name="discard-month"),
]
