from django.urls import path

from settlement.closing import views

urlpatterns = [
    path("closing/", views.closing, name="closing"),
    path("closing/results/", views.resolve_many, name="resolve-many"),
    path("closing/results/<int:pk>/", views.resolve, name="resolve"),
]
