from django.urls import path

from settlement.expected import views

urlpatterns = [path("instructions/<int:pk>/expected/", views.expected, name="expected")]
