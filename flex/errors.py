"""Messages that commands print in English and the portal words in its reader's language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field


def gettext_noop(template: str) -> str:
    """Mark a template for the translation catalogues, in code that may not import Django."""
    return template


@dataclass(frozen=True)
class Message:
    """A template with `%(name)s` places, and their values, which may be messages themselves."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict)

    def worded(self, translate: Callable[[str], str]) -> str:
        return translate(self.template) % {
            name: value.worded(translate) if isinstance(value, Message) else value
            for name, value in self.values.items()
        }

    def __str__(self) -> str:
        return self.worded(str)


class Refusal(Exception):
    """Something that cannot be done, with a cause that its user can act on."""

    def __init__(self, template: str, /, **values: object) -> None:
        super().__init__(template)
        self.message = Message(template, values)

    def __str__(self) -> str:
        return str(self.message)
