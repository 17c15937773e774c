from django.urls import path

from flex.metering import views

urlpatterns = [
    path("readings/imports/", views.imports, name="meter_imports"),
    path("readings/upload/", views.upload, name="meter_upload"),
    path("readings/upload/<int:pk>/", views.preview, name="meter_preview"),
]
