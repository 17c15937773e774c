from django.urls import path

from flex.providers import applicant_views, views

urlpatterns = [
    path("about/", applicant_views.landing, name="about"),
    path("apply/", applicant_views.apply, name="apply"),
    path("application/", applicant_views.application, name="application"),
    path("application/withdraw/", applicant_views.withdraw, name="withdraw-application"),
    path("provider/", views.own_provider, name="own-provider"),
    path("providers/", views.providers, name="providers"),
    path("providers/<int:pk>/", views.provider, name="provider"),
    path("providers/<int:pk>/ask/", views.ask, name="provider-ask"),
    path("providers/<int:pk>/decide/", views.decide, name="provider-decide"),
    path("providers/<int:pk>/edit/", views.edit, name="provider-edit"),
    path("providers/<int:pk>/vat/", views.vat, name="provider-vat"),
]
