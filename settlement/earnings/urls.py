from django.urls import path, register_converter

from settlement.earnings import views
from settlement.earnings.months import MonthConverter

register_converter(MonthConverter, "folga_month")

urlpatterns = [
    path("earnings/", views.earnings, name="earnings"),
    path("earnings/<int:pk>/<folga_month:month>/", views.unit_month, name="unit-month"),
    path("instructions/", views.payments, name="payments"),
]
