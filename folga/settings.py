import environ

env = environ.Env()
SECRET_KEY = __import__("secrets").token_urlsafe()
INSTALLED_APPS = ["django.contrib.auth", "django.contrib.contenttypes", "folga", "settlement", "tenders", "baseline", "flex"]
DATABASES = {"default": env.db(default="sqlite:////tmp/folga.sqlite3")}
USE_TZ = True
TIME_ZONE = "Europe/Lisbon"
