from django.urls import path

from tenders.reserves.units import views

urlpatterns = [
    path("reserves/units/", views.units, name="reserve-units"),
    path("reserves/units/new/", views.new_unit, name="new-reserve-unit"),
    path("reserves/units/<int:pk>/", views.unit, name="reserve-unit"),
    path("reserves/units/<int:pk>/change/", views.change_unit, name="change-reserve-unit"),
    path("reserves/units/<int:pk>/retire/", views.retire_unit, name="retire-reserve-unit"),
]
