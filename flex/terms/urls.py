from django.urls import path

from flex.terms import views

urlpatterns = [
    path("terms/", views.terms, name="terms"),
    path("terms/new/", views.publish, name="publish-terms"),
    path("terms/<int:number>/", views.terms, name="terms-version"),
    path("terms/<int:number>/accept/", views.accept, name="accept-terms"),
]
