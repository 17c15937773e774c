from typing import Any

from django.core.management.commands import flush
from django.db import connections, transaction

from flex.audit import triggers


class Command(flush.Command):
    """Django's own command, which tests also call, and which the trail's triggers would stop."""

    def handle(self, **options: Any) -> None:
        connection = connections[options["database"]]
        if not triggers.are_installed(connection):
            super().handle(**options)
            return
        with transaction.atomic(using=connection.alias):
            triggers.remove(connection)
            super().handle(**options)
            triggers.install(connection)
