from django.urls import path

from flex.privacy import views

urlpatterns = [
    path("privacy/", views.notice, name="privacy"),
    path("my-data/", views.own_data, name="own-data"),
    path("my-data/name/", views.own_name, name="own-name"),
    path("my-data/export/", views.export, name="own-data-export"),
    path("my-data/lift/", views.lift_restriction, name="lift-restriction"),
    path("data-requests/", views.data_requests, name="data-requests"),
    path("data-requests/<int:pk>/", views.data_request, name="data-request"),
]
