from django.urls import path

from tenders.reserves.commitments import views

urlpatterns = [
    path("reserves/overlaps/", views.overlaps, name="double-commitments"),
    path("reserves/units/<int:pk>/calendar/", views.calendar, name="reserve-unit-calendar"),
]
