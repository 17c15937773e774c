from django.urls import path

from flex.zones import views

urlpatterns = [
    path("find-a-zone/", views.finder, name="zone-finder"),
    path("zones/", views.zones, name="zones"),
    path("zones/new/", views.draw, name="zone_draw"),
    path("zones/upload/", views.upload, name="zone_upload"),
    path("zones/upload/<int:pk>/", views.preview, name="zone_preview"),
    path("zones/<int:pk>/", views.zone, name="zone"),
    path("zones/<int:pk>/edit/", views.edit, name="zone_edit"),
    path("zones/<int:pk>/delete/", views.delete, name="zone_delete"),
]
