from django.urls import path

from flex.programmes import views

urlpatterns = [
    path("programmes/", views.versions, name="programmes"),
    path("programmes/<int:pk>/", views.version, name="programme"),
    path("programmes/upload/", views.upload, name="programme_upload"),
    path("programmes/upload/<int:pk>/", views.preview, name="programme_preview"),
]
