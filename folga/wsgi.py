import gc

import django
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from folga.cli import prepare_site
from folga.static_files import collect_if_changed

prepare_site()
django.setup(set_prefix=False)
collect_if_changed()
application = get_wsgi_application()

# Every view is imported here, once and before gunicorn forks, so that no first request waits.
reverse("flex:home")
gc.freeze()  # The collector would otherwise walk all of that again, in the middle of requests.
