"""The triggers with which the database itself refuses to change or remove the trail's rows."""

from collections.abc import Iterator

from django.db.backends.base.base import BaseDatabaseWrapper

_KEYS = {"flex_auditentry": ("id",), "flex_auditlink": ("position", "entry_id")}
_EVENTS = {"sqlite": ("update", "delete", "insert"), "postgresql": ("update", "delete", "truncate")}
_MESSAGE = "'The audit trail is append-only.'"
_FUNCTION = f"""
    CREATE OR REPLACE FUNCTION flex_audit_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION {_MESSAGE} USING ERRCODE = 'integrity_constraint_violation'; END $$
"""
_WORKING = {
    "sqlite": "SELECT name FROM sqlite_master WHERE type = 'trigger'",
    "postgresql": "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A')",
}


def install(connection: BaseDatabaseWrapper) -> None:
    remove(connection)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_FUNCTION)
        for name, table, event in _triggers(connection):
            action = _action(connection.vendor, table, event)
            cursor.execute(f"CREATE TRIGGER {name} BEFORE {event} ON {table} {action}")


def remove(connection: BaseDatabaseWrapper) -> None:
    with connection.cursor() as cursor:
        for name, table, _ in _triggers(connection):
            where = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{where}")


def are_installed(connection: BaseDatabaseWrapper) -> bool:
    if connection.vendor not in _WORKING:
        return False
    with connection.cursor() as cursor:
        cursor.execute(_WORKING[connection.vendor])
        found = {name for (name,) in cursor.fetchall()}
    return all(name in found for name, _, _ in _triggers(connection))


def _triggers(connection: BaseDatabaseWrapper) -> Iterator[tuple[str, str, str]]:
    for table in _KEYS:
        for event in _EVENTS.get(connection.vendor, ()):
            yield f"{table}_guard_{event}", table, event


def _action(vendor: str, table: str, event: str) -> str:
    if vendor == "postgresql":
        each = "STATEMENT" if event == "truncate" else "ROW"
        return f"FOR EACH {each} EXECUTE FUNCTION flex_audit_refuse()"
    refuse = f"BEGIN SELECT RAISE(ABORT, {_MESSAGE}); END"
    if event != "insert":
        return refuse
    # INSERT OR REPLACE removes a row without firing the trigger on deletes.
    same = " OR ".join(f"{key} = NEW.{key}" for key in _KEYS[table])
    return f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {same}) {refuse}"
