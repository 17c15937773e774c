from django.urls import path

from flex.uploads import views

urlpatterns = [path("documents/<int:pk>/", views.document, name="document")]
