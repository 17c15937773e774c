from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt


def as_html(text: str) -> SafeString:
    """Render Markdown below a page's own headings. HTML stays text, and no image loads.

    Numbered items keep the numbers that were typed, since clauses are cited by them.
    """
    parser = MarkdownIt("commonmark", {"html": False, "breaks": True}).disable("image")
    tokens = parser.parse(text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = f"h{min(int(token.tag[1]) + 1, 6)}"
        elif token.type == "list_item_open" and token.info:
            token.attrSet("value", token.info)
    return mark_safe(parser.renderer.render(tokens, parser.options, {}))
