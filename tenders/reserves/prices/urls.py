from django.urls import path

from tenders.reserves.prices import views

urlpatterns = [
    path("reserves/prices/", views.month_of_prices, name="day-ahead-prices"),
    path("reserves/prices/<int:pk>/", views.version, name="day-ahead-version"),
    path("reserves/prices/import/", views.import_prices, name="import-day-ahead-prices"),
]
