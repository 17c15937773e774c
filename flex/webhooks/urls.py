from django.urls import path

from flex.webhooks import views

urlpatterns = [
    path("webhooks/", views.endpoints, name="webhooks"),
    path("webhooks/<int:pk>/", views.change, name="webhook_change"),
    path("webhooks/log/", views.deliveries, name="webhook_deliveries"),
    path("webhooks/log/<int:pk>/", views.delivery, name="webhook_delivery"),
]
