from django.urls import path

from settlement.reserves.inputs import views

urlpatterns = [
    path("reserves/tso-values/", views.imports, name="tso-imports"),
    path("reserves/tso-values/import/", views.upload, name="import-tso-values"),
    path("reserves/tso-values/<int:pk>/", views.one_import, name="tso-import"),
    path("reserves/tso-values/<int:pk>/confirm/", views.confirm, name="confirm-tso-import"),
]
