"""The settings that protect the site, worked out from its addresses. No Django is needed yet."""

import base64
import hashlib
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

LOOPBACK = ["127.0.0.1", "localhost", "[::1]"]
YEAR_SECONDS = 365 * 24 * 3600
# The style attributes that Plotly writes: for <b> in a label, and on a heat map's colour bar.
_CHART_STYLES = ("font-weight:bold", "")
_PRACTICES = (
    "TOKEN_STORAGE",  # Keeps only a token's digest.
    "ACCESS_TOKEN_TRANSPORT",
    "AUTHZ_RESPONSE_ISS",
    "IMPLICIT_GRANT",
    "PASSWORD_GRANT",
    "PKCE_METHOD",
)
OAUTH2 = {
    **{f"COMPLIANT_BCP_RFC9700_{practice}": True for practice in _PRACTICES},
    "REFRESH_TOKEN_REUSE_PROTECTION": True,
    "ALLOWED_REDIRECT_URI_SCHEMES": ["https"],
}


def default_hosts(site_url: str) -> list[str]:
    """Return the loopback names, and the host of the site's address."""
    host = urlsplit(site_url).hostname or LOOPBACK[0]
    return list(dict.fromkeys([*LOOPBACK, f"[{host}]" if ":" in host else host]))


def is_published(hosts: Iterable[str], site_url: str) -> bool:
    """Tell whether the site answers to anyone but its own machine."""
    return site_url.lower().startswith("https:") or not set(hosts) <= set(LOOPBACK)


def content_policy(*images: str) -> dict[str, Any]:
    """Allow the site's own files, and images from the origins of these addresses."""
    return {
        "DIRECTIVES": {
            "default-src": ["'none'"],
            "script-src": ["'self'"],
            "style-src": ["'self'"],
            "style-src-attr": ["'unsafe-hashes'", *map(_hash, _CHART_STYLES)],
            # Bootstrap's icons and the QR code are data; Plotly saves a chart through a blob.
            "img-src": ["'self'", "data:", "blob:", *filter(None, map(_origin, images))],
            "font-src": ["'self'"],
            "connect-src": ["'self'"],
            "form-action": ["'self'"],
            "base-uri": ["'none'"],
            "frame-ancestors": ["'none'"],
        }
    }


def _hash(style: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()}'"


def _origin(address: str) -> str:
    """Leaflet's `{s}` stands for any of a tile server's subdomains."""
    parts = urlsplit(address)
    host = "*." + parts.netloc.partition(".")[2] if "{" in parts.netloc else parts.netloc
    return host and f"{parts.scheme or 'https'}://{host}"
