from datetime import date

from django.urls import path, register_converter

from settlement.reserves.ledgers import views


class DayConverter:
    regex = "20[0-9]{2}-[0-9]{2}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        return date.fromisoformat(value)

    def to_url(self, value: date | str) -> str:
        return str(value)


register_converter(DayConverter, "folga_ledger_day")

urlpatterns = [
    path("reserves/ledgers/", views.ledgers, name="reserve-ledgers"),
    path("reserves/ledgers/pending/", views.pending, name="reserve-pending"),
    path("reserves/ledgers/settle/", views.settle_now, name="settle-reserves"),
    path("reserves/ledgers/<folga_ledger_day:day>/", views.ledger, name="reserve-ledger"),
    path(
        "reserves/ledgers/<folga_ledger_day:day>/<int:number>/", views.period, name="reserve-period"
    ),
]
