from django.urls import path

from settlement.reserves.notes import views

urlpatterns = [path("reserves/notes/", views.notes, name="reserve-notes")]
