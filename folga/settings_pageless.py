"""The site's settings for a command that draws no page, but may send notices with links."""

from folga import settings
from folga.settings import *  # noqa: F403

# Its columns import PostgreSQL's driver, whichever database is in use.
INSTALLED_APPS = [app for app in settings.INSTALLED_APPS if app != "django_tables2"]
