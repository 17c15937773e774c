"""The site's settings, with tables made straight from the models, which is many times sooner."""

from folga.settings import *  # noqa: F403
from folga.settings import INSTALLED_APPS

MIGRATION_MODULES = {name.rpartition(".")[2]: None for name in INSTALLED_APPS}
