from django.urls import path

from flex.audit import views

urlpatterns = [path("audit/", views.trail, name="audit")]
