"""The site's settings for a command that only stores data: no page, sign-in, API, link or job."""

from folga import settings_offline
from folga.settings import *  # noqa: F403

INSTALLED_APPS = settings_offline.INSTALLED_APPS
