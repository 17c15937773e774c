from django.urls import path

from tenders.failures import views

urlpatterns = [
    path("failures/", views.failures, name="failures"),
    path("failures/<int:pk>/", views.failure, name="failure"),
    path("failures/<int:pk>/hours/", views.lost_hours, name="failure-hours"),
    path("failures/<int:pk>/require/", views.require, name="failure-require"),
    path("failures/<int:pk>/close/", views.close, name="failure-close"),
    path("failures/measures/<int:pk>/", views.respond, name="failure-respond"),
]
