"""The two languages that Folga is written in. A host project may have more."""

LANGUAGES = [("pt-pt", "Português"), ("en", "English")]


def nearest_language(code: str) -> str:
    return "pt-pt" if code.lower().startswith("pt") else "en"
