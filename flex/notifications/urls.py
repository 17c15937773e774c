from django.urls import path

from flex.notifications import views

urlpatterns = [
    path("notifications/", views.inbox, name="notifications"),
    path("notifications/read/", views.read, name="notifications_read"),
    path("outbox/", views.outbox, name="outbox"),
    path("outbox/<int:pk>/", views.outbox_email, name="outbox_email"),
    path("outbox/retry/", views.retry, name="outbox_retry"),
]
