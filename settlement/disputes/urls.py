from django.urls import path

from settlement.disputes import views

urlpatterns = [
    path("disputes/", views.disputes, name="disputes"),
    path("disputes/<int:pk>/", views.dispute, name="dispute"),
    path("statements/lines/<int:pk>/contest/", views.contest, name="contest"),
]
