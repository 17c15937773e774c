from django.urls import path

from settlement.gaps import views

urlpatterns = [
    path("pending/", views.pending, name="pending"),
    path("gaps/", views.gaps, name="gaps"),
]
