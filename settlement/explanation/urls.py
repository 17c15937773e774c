from django.urls import path

from settlement.explanation import views

_RESULT = "instructions/<int:pk>/results/<int:version>/"

urlpatterns = [
    path("instructions/<int:pk>/", views.instruction, name="instruction"),
    path(_RESULT, views.instruction, name="instruction-result"),
    path(f"{_RESULT}parts/<int:number>/", views.baseline_part, name="baseline-part"),
]
