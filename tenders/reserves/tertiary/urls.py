from django.urls import path

from tenders.reserves.tertiary import views

DAY = "reserves/days/<int:pk>/tertiary/"
urlpatterns = [
    path(f"{DAY}blocks/", views.blocks, name="tertiary-blocks"),
    path(f"{DAY}offer/<int:unit_id>/", views.offer, name="tertiary-offer"),
    path(f"{DAY}sheet/", views.sheet, name="tertiary-sheet"),
    path(f"{DAY}flag/", views.flag, name="tertiary-flag"),
    path(f"{DAY}activate/", views.activate, name="tertiary-activate"),
    path("reserves/days/activations/<int:pk>/", views.activation, name="tertiary-activation"),
]
