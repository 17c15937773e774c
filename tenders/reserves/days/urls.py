from django.urls import path

from tenders.reserves.days import views

urlpatterns = [
    path("reserves/days/", views.market_days, name="market-days"),
    path("reserves/days/new/", views.open_day, name="open-market-day"),
    path("reserves/days/<int:pk>/", views.market_day, name="market-day"),
    path("reserves/days/<int:pk>/terms/", views.amend_day, name="amend-market-day"),
    path("reserves/days/<int:pk>/publish/", views.publish_offers, name="publish-market-day"),
]
