"""What differs between the versions of OpenADR."""

from dataclasses import dataclass

from flex.api.scopes import Scope

TARGET_TYPE = "RESOURCE_NAME"


@dataclass(frozen=True)
class Dialect:
    version: str
    read_scope: Scope
    is_3_0: bool = False
    """Targets have a type, and a report names its program but not its client's id."""

    def targets(self, unit: str) -> list[object]:
        return [{"type": TARGET_TYPE, "values": [unit]} if self.is_3_0 else unit]

    def route(self, name: str) -> str:
        return f"openadr{self.version.replace('.', '')}_{name}"


DIALECTS = (Dialect("3.1.0", Scope.READ_TARGETS), Dialect("3.0.1", Scope.READ_ALL, is_3_0=True))
