import django
from django.core.wsgi import get_wsgi_application

from folga.cli import prepare_site
from folga.static_files import collect_if_changed

prepare_site()
django.setup(set_prefix=False)
collect_if_changed()
application = get_wsgi_application()
