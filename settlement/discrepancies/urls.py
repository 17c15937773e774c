from django.urls import path

from settlement.discrepancies import views

urlpatterns = [path("discrepancies/<int:pk>/<slug:day>/", views.discrepancy, name="discrepancy")]
