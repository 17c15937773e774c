from flex.access.guards import routes_of

app_name = "flex"
urlpatterns = routes_of(
    # One module for each topic that has pages.
    "flex.web.urls",
    "flex.providers.urls",
    "flex.access.urls",
    "flex.terms.urls",
    "flex.privacy.urls",
    "flex.metering.urls",
    "flex.assets.urls",
    "flex.zones.urls",
    "flex.programmes.urls",
    "flex.uploads.urls",
    "flex.notifications.urls",
    "flex.webhooks.urls",
    "flex.parameters.urls",
    "flex.calendar.urls",
    "flex.audit.urls",
    "flex.api.clients.urls",
)
