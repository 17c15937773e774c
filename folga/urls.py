from allauth.account import views as account
from django.urls import include, path, re_path

urlpatterns = [
    # Only the account pages in use are routed: the rest of allauth's would be open unseen.
    path("accounts/login/", account.login, name="account_login"),
    path("accounts/logout/", account.logout, name="account_logout"),
    path("accounts/inactive/", account.account_inactive, name="account_inactive"),
    path("accounts/password/", account.password_change, name="account_change_password"),
    path("accounts/signup/", account.signup, name="account_signup"),
    path("accounts/email/", account.email, name="account_email"),
    path("accounts/reauthenticate/", account.reauthenticate, name="account_reauthenticate"),
    path(
        "accounts/confirm/", account.email_verification_sent, name="account_email_verification_sent"
    ),
    re_path(
        r"^accounts/confirm/(?P<key>[-:\w]+)/$", account.confirm_email, name="account_confirm_email"
    ),
    path("accounts/reset/", account.password_reset, name="account_reset_password"),
    path("accounts/reset/sent/", account.password_reset_done, name="account_reset_password_done"),
    path(
        "accounts/reset/done/",
        account.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^accounts/reset/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        account.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("accounts/mfa/", include("folga.mfa.urls")),
    path("settlement/", include("settlement.urls")),
    path("tenders/", include("tenders.urls")),
    path("", include("flex.api.urls")),
    path("", include("flex.urls")),
]
