"""The WSGI application."""

import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "standbook.web.settings")
application = get_wsgi_application()

# Load every view now, not during the first request, and spare the collector from walking all that code again.
get_resolver().url_patterns  # noqa: B018
gc.freeze()
# A page makes many thousands of figures, and at the default the collector would walk them again and again.
gc.set_threshold(100_000)
