import errno
import os
import socket
import sys
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connections
from django.utils import timezone

from flex import commands
from flex.notifications.queries import FOLDER_BACKEND, transport
from folga import sign_ins
from folga.processes import run_together

HOST = "127.0.0.1"
PYTHON = [sys.executable, "-m"]
GUNICORN = [*PYTHON, "gunicorn", "--config=python:folga.web_server", "--graceful-timeout=5"]


class Command(commands.Command):
    help = "Migrate, fill an empty database with the demo, and run the site and its worker."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        default = os.environ.get("PORT") or "8000"
        parser.add_argument("--port", type=int, default=default, help="default: PORT, or 8000")
        parser.add_argument("--no-demo", action="store_true", help="leave an empty database empty")

    def handle(self, *args: Any, port: int, no_demo: bool, **options: Any) -> None:
        # The port comes first, so that a busy one is known before any slow work.
        with _listen(port) as listener, suppress(KeyboardInterrupt):
            _set_site_address(listener.getsockname()[1])
            call_command("migrate", verbosity=0, interactive=False, skip_checks=False)
            if not no_demo:
                self._fill_if_empty()
            self._announce(listener.getsockname()[1])
            connections.close_all()
            processes = {
                "web server": [*GUNICORN, f"--bind=fd://{listener.fileno()}"],
                "worker": [*PYTHON, "folga", "worker"],
            }
            if ended := run_together(processes, pass_fds=[listener.fileno()]):
                raise CommandError(f"The {ended} ended unexpectedly, so Folga has stopped.")

    def _fill_if_empty(self) -> None:
        from folga.demo import ON_A_REAL_SITE, build_demo, is_empty, is_real_site

        if not is_empty():
            return
        if is_real_site():
            self.stderr.write(ON_A_REAL_SITE, style_func=str)
        else:
            self.stderr.write("Building the synthetic demo…", style_func=str)
            demo = build_demo(timezone.now())
            sign_ins.remember(demo.accounts)
            sign_ins.remember_clients(
                provider=demo.api_clients[0], operator=demo.operator_api_clients[0]
            )

    def _announce(self, port: int) -> None:
        if accounts := sign_ins.still_valid():
            lines = [("Role", "E-mail", "Password")]
            lines += [(one["role"], one["email"], one["password"]) for one in accounts]
            roles, emails = (max(len(line[column]) for line in lines) for column in (0, 1))
            self.stdout.write("\nThe demo's sign-ins:\n\n")
            for role, email, password in lines:
                self.stdout.write(f"  {role:{roles}}  {email:{emails}}  {password}")
        if transport() == FOLDER_BACKEND:
            self.stdout.write(f"\nE-mail is not sent, but kept in {settings.EMAIL_FILE_PATH}")
        self.stdout.write(f"\nFolga is at http://{HOST}:{port}/ (Ctrl-C stops it)")
        self.stdout.flush()


def _set_site_address(port: int) -> None:
    """Unless one is configured, links in e-mails lead here. The worker inherits the variable."""
    if not os.environ.get("FOLGA_SITE_URL"):
        os.environ["FOLGA_SITE_URL"] = settings.FOLGA_SITE_URL = f"http://{HOST}:{port}"


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"{port} is not a port. Choose one from 1 to 65535.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "may not be used"
        raise CommandError(f"Port {port} {cause}. Set PORT to another one.") from error
