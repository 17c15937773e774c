from django.urls import path

import settlement.earnings.urls  # noqa: F401  It registers the converter for months.
from settlement.reserves.earnings import views

urlpatterns = [
    path("reserves/earnings/", views.earnings, name="reserve-earnings"),
    path(
        "reserves/earnings/<int:pk>/<folga_month:month>/",
        views.unit_month,
        name="reserve-unit-month",
    ),
    path("reserves/results/<int:pk>/", views.day, name="reserve-day"),
    path("reserves/results/<int:pk>/<slug:key>/", views.item, name="reserve-item"),
]
