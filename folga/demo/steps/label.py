"""Marks the database as synthetic. The site shows a banner while this entry exists."""

from flex.access.roles import SYSTEM
from flex.audit.operations import audit
from folga.demo.context import Demo


def build(demo: Demo) -> None:
    audit("demo.created", by=SYSTEM, subject=next(iter(demo.providers.values())))
