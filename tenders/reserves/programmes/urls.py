from django.urls import path

from tenders.reserves.programmes import views

urlpatterns = [
    path("reserves/programmes/", views.programmes, name="unit-programmes"),
    path("reserves/programmes/<int:pk>/", views.programme, name="unit-programme"),
    path("reserves/programmes/import/", views.import_programmes, name="import-unit-programmes"),
]
