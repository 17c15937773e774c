"""Every version is public, so none is hidden from anyone."""

from datetime import date

from flex.providers.models import Provider
from flex.terms.models import TermsVersion

_TEXTS = ("text_pt", "text_en")


def in_force(day: date) -> TermsVersion | None:
    return TermsVersion.objects.defer(*_TEXTS).filter(applies_from__lte=day).first()


def current_and_coming(day: date) -> list[TermsVersion]:
    """Return the version in force and those that will be, oldest first."""
    found: list[TermsVersion] = []
    for version in TermsVersion.objects.defer(*_TEXTS):
        if not found or version.applies_from < found[-1].applies_from:
            found.append(version)
        if version.applies_from <= day:
            break
    return found[::-1]


def to_accept(provider_id: int, day: date) -> list[TermsVersion]:
    return [
        version
        for version in current_and_coming(day)
        if not version.acceptances.filter(provider_id=provider_id).exists()
    ]


def overdue_for(provider: Provider, day: date) -> TermsVersion | None:
    """Return the version in force if the provider has not accepted it."""
    version = in_force(day)
    return None if not version or provider.acceptances.filter(version=version).exists() else version
