from django.core.wsgi import get_wsgi_application

from folga.cli import prepare_site

prepare_site()
application = get_wsgi_application()
