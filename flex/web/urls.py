from django.urls import path

from flex.web import views

urlpatterns = [
    path("", views.home, name="home"),
    path("language/", views.language, name="language"),
]
