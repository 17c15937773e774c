"""A host's settings import this, so it imports nothing from Django."""

APPS = ["settlement", "tenders", "baseline", "flex"]
LIBRARY_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_tables2",
    "oauth2_provider",
    "drf_spectacular_sidecar",
]
SESSIONS = "django.contrib.sessions.middleware.SessionMiddleware"
LOCALE = "django.middleware.locale.LocaleMiddleware"
UPLOADS = "flex.uploads.middleware.guard_uploads"
CSRF = "django.middleware.csrf.CsrfViewMiddleware"
MIDDLEWARE = [
    SESSIONS,
    LOCALE,
    UPLOADS,
    CSRF,
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
]
TEMPLATE_ENGINE = "django.template.backends.django.DjangoTemplates"
CONTEXT_PROCESSORS = [
    "django.template.context_processors.request",
    "django.contrib.messages.context_processors.messages",
]
FINDERS = [
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "flex.web.finders.LibraryFinder",
]
HOOKS = ("FOLGA_METER_SOURCES", "FOLGA_NOTIFICATION_CHANNELS")
