from django.urls import path

from flex.access import views

urlpatterns = [
    path("colleagues/", views.colleagues, name="colleagues"),
    path("colleagues/<int:pk>/", views.colleague, name="colleague"),
    path("staff/", views.staff, name="staff"),
    path("staff/<str:pk>/", views.staff_member, name="staff-member"),
    path("invitations/new/", views.invite, name="invite"),
    path("invitations/<int:pk>/revoke/", views.revoke_invitation, name="revoke-invitation"),
    path(
        "staff/invitations/<int:pk>/revoke/",
        views.revoke_staff_invitation,
        name="revoke-staff-invitation",
    ),
    path("join/<slug:token>/", views.invitation, name="invitation"),
]
