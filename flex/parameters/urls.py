from django.urls import path

from flex.parameters import views

urlpatterns = [
    path("parameters/", views.parameters, name="parameters"),
    path("parameters/<slug:name>/", views.parameter, name="parameter"),
    path("amendments/", views.amendments, name="amendments"),
]
