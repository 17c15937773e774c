"""gunicorn's settings: `gunicorn --config python:folga.web_server`."""

import os
from typing import Any

from folga import environment
from folga.logs import Formatter

wsgi_app = "folga.wsgi"
bind = os.environ.get("FOLGA_BIND") or f"127.0.0.1:{environment.number('PORT', 8000)}"
workers = environment.number("FOLGA_WEB_WORKERS", 2, least=1)
threads = environment.number("FOLGA_WEB_THREADS", 4, least=1)
worker_class = "gthread"  # Its timeout is for a process that hangs, not for a long upload.
timeout = 120
graceful_timeout = 30
preload_app = True
loglevel = "warning"
control_socket_disable = True
# gunicorn's access log stays off: it would hold the tokens in paths. folga.logs writes one.


def on_starting(server: Any) -> None:
    for handler in server.log.error_log.handlers:
        handler.setFormatter(Formatter())
