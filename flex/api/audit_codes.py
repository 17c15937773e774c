from flex.errors import gettext_noop

WORDING = {
    "api_client.created": gettext_noop("API client “%(name)s” was created, for: %(scopes)s"),
    "api_client.revoked": gettext_noop("API client “%(name)s” was revoked"),
}
