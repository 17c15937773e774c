"""Settings for the commands that only read files: no database, no data folder, no site."""

INSTALLED_APPS = [
    "folga",
    "settlement",
    "tenders",
    "baseline",
    "flex",
    "django.contrib.auth",
    "django.contrib.contenttypes",
]
USE_TZ = True
TIME_ZONE = "Europe/Lisbon"
