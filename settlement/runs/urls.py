from django.urls import path

from settlement.runs import views

urlpatterns = [
    path("runs/", views.runs, name="runs"),
    path("runs/<int:pk>/", views.run, name="run"),
    path("runs/new/", views.settle_now, name="settle-now"),
    path("runs/tests/<int:pk>/", views.work_out_test, name="work-out-test"),
]
