from django.urls import path

from tenders.qualification import views

urlpatterns = [
    path("contracts/<int:pk>/test/", views.schedule, name="contract-test"),
    path("contracts/<int:pk>/test-date/", views.agree_day, name="contract-test-day"),
    path("contracts/<int:pk>/removal/", views.remove, name="contract-remove"),
    path("contracts/<int:pk>/revocation/", views.revoke, name="contract-revoke"),
    path("contracts/tests/<int:pk>/cancellation/", views.cancel, name="contract-test-cancel"),
    path("contracts/tests/<int:pk>/waiver/", views.waive, name="contract-test-waive"),
]
