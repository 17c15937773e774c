from django.urls import path

from settlement.opinion import views

urlpatterns = [path("instructions/<int:pk>/opinion/", views.opinion, name="opinion")]
