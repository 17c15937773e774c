from allauth.account import views as account
from django.urls import include, path

urlpatterns = [
    # Only the account pages in use are routed: the rest of allauth's would be open unseen.
    path("accounts/login/", account.login, name="account_login"),
    path("accounts/logout/", account.logout, name="account_logout"),
    path("accounts/inactive/", account.account_inactive, name="account_inactive"),
    path("accounts/password/", account.password_change, name="account_change_password"),
    path("settlement/", include("settlement.urls")),
    path("tenders/", include("tenders.urls")),
    path("", include("flex.api.urls")),
    path("", include("flex.urls")),
]
