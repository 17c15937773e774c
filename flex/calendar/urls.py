from django.urls import path

from flex.calendar import views

urlpatterns = [
    path("holidays/", views.holidays, name="holidays"),
    path("holidays/<int:pk>/remove/", views.remove, name="holiday_remove"),
]
