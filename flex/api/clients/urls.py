from django.urls import path

from flex.api.clients import views

urlpatterns = [
    path("api-clients/", views.clients, name="api_clients"),
    path("api-clients/new/", views.create, name="api_client_create"),
    path("api-clients/<int:pk>/revoke/", views.revoke, name="api_client_revoke"),
]
