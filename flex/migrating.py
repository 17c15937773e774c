"""A migration operation for an app's first tables."""

from collections.abc import Sequence
from typing import Any

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState


class CreateTogether(Operation):
    """Create the tables that these operations end with. They may only describe new models.

    One by one, each would rebuild every related model class, and on SQLite its table too, which
    makes a new database take several times as long.
    """

    def __init__(self, operations: Sequence[Operation]) -> None:
        self.operations = operations

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        vars(state).pop("apps", None)  # The classes are built again when next asked for.
        for operation in self.operations:
            operation.state_forwards(app_label, state)

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in self._added(to_state, from_state, schema_editor):
            schema_editor.create_model(model)

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in reversed(self._added(from_state, to_state, schema_editor)):
            schema_editor.delete_model(model)

    def describe(self) -> str:
        return "Create the first tables"

    def _added(
        self, after: ProjectState, before: ProjectState, schema_editor: BaseDatabaseSchemaEditor
    ) -> list[Any]:
        models = (after.apps.get_model(*key) for key in after.models if key not in before.models)
        return [m for m in models if self.allow_migrate_model(schema_editor.connection.alias, m)]
