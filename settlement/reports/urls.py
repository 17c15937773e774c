from django.urls import path

from settlement.reports import views

urlpatterns = [
    path("reports/", views.report, name="report"),
    path("spend/", views.spend, name="spend"),
    path("totals/", views.zone_totals, name="zone-totals"),
]
