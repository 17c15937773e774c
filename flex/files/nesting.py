"""How deep JSON and XML may go. Real files have fewer than ten levels."""

MOST_LEVELS = 64


def shallow(document: object) -> object:
    """Return parsed JSON, or fail as its parser does on far deeper nesting."""
    level = [document]
    for _ in range(MOST_LEVELS + 1):
        groups = [one for one in level if isinstance(one, list | dict)]
        if not groups:
            return document
        level = [x for one in groups for x in (one.values() if isinstance(one, dict) else one)]
    raise RecursionError(f"nested more than {MOST_LEVELS} levels deep")
