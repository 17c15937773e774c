"""The site's settings, with a scratch data folder and nothing slow."""

import atexit
import os
import shutil
import tempfile

from flex.web.catalogues import compile_stale

os.environ["FOLGA_DATA_DIR"] = tempfile.mkdtemp(prefix="folga-tests-")
os.environ.pop("CELERY_BROKER_URL", None)
atexit.register(shutil.rmtree, os.environ["FOLGA_DATA_DIR"], ignore_errors=True)
compile_stale()

from folga.settings import *  # noqa: E402, F403

SECRET_KEY = "for the tests alone"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
FOLGA_EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
WHITENOISE_AUTOREFRESH = True
FOLGA_STAFF_MFA = False  # tests/folga/test_mfa.py turns it on.
