"""A Django site of one empty view, with no middleware and no database."""

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse
from django.urls import path

settings.configure(ROOT_URLCONF=__name__, ALLOWED_HOSTS=["localhost"], SECRET_KEY="not used")
urlpatterns = [path("", lambda request: HttpResponse())]
application = get_wsgi_application()
