from django.urls import path

from settlement.quality import views

urlpatterns = [
    path("quality/units/<int:pk>/", views.of_unit, name="quality-of-unit"),
    path("quality/bids/<int:pk>/", views.of_bid, name="quality-of-bid"),
    path("quality/lots/<int:pk>/", views.before_bidding, name="quality-in-lot"),
]
