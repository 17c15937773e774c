from django.urls import path

from tenders.reserves.analysis import views
from tenders.reserves.analysis.imports import views as imports

urlpatterns = [
    path("reserves/analyser/", views.analyser, name="analyser"),
    path("reserves/analyser/files/", imports.files, name="analysis-files"),
    path("reserves/analyser/files/import/", imports.import_file, name="import-analysis-file"),
    path("reserves/analyser/files/<int:pk>/", imports.one_file, name="analysis-file"),
    path("reserves/analyser/files/<int:pk>/store/", imports.store_file, name="store-analysis-file"),
    path(
        "reserves/analyser/files/<int:pk>/publish/",
        imports.publish_file,
        name="publish-analysis-file",
    ),
    path(
        "reserves/analyser/files/<int:pk>/remove/", imports.remove_file, name="remove-analysis-file"
    ),
    path("reserves/analyser/<slug:tab>/", views.analyser, name="analysis"),
]
