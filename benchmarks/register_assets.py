"""Assets from one spreadsheet, through the portal's pages, beside a bare read and insert.

python -m benchmarks.register_assets [ASSETS]
"""

import sys
from datetime import date
from typing import Any

from benchmarks.harness import Row, print_rows, scratch_database, timed
from flex.assets.descriptions import Description
from flex.assets.rules import cpe_for


def shops(count: int) -> list[Description]:
    return [
        Description(
            name=f"Shop {number}",
            cpe=cpe_for(2_000_000_000_000 + number),
            technology="load",
            installed_w=50_000 + 125 * number,
            flexible_w=10_000 + 25 * number,
            offers_up=True,
            voltage="low",
            latitude=round(38 + number / count, 5),
            longitude=round(-9 + number % 97 / 97, 5),
        )
        for number in range(count)
    ]


def _signed_in(provider: Any) -> Any:
    from django.contrib.auth import get_user_model
    from django.test import Client

    from flex.access.models import Member, Role

    user = get_user_model().objects.create_user("operator@example.org", "operator@example.org")
    Member.objects.create(user=user, provider=provider, role=Role.PROVIDER_OPERATOR)
    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    return client


def _through_the_pages(client: Any, content: bytes) -> None:
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.urls import reverse

    file = SimpleUploadedFile("assets.xlsx", content)
    preview = client.post(reverse("flex:asset_upload"), {"file": file}).url
    if client.get(preview).status_code != 200 or client.post(preview).status_code != 302:
        raise RuntimeError("The file was not stored.")


def _bare(content: bytes) -> None:
    """Read the cells and insert a row for each, with no check, claim, preview or audit."""
    import io

    from python_calamine import load_workbook

    from flex.assets.models import Asset

    rows: list[Any] = load_workbook(io.BytesIO(content)).get_sheet_by_index(0).to_python()[1:]
    Asset.objects.bulk_create(
        Asset(name=row[0], cpe=row[1], technology="load", installed_w=round(1000 * row[3]))
        for row in rows
    )


def run(count: int = 2000) -> list[Row]:
    with scratch_database() as scratch:
        scratch.set_up_django()
        from django.db import connection
        from django.urls import reverse

        from flex.access.roles import SYSTEM
        from flex.assets.bulk.reading import ASSETS
        from flex.assets.bulk.sheets import sheet_rows, workbook
        from flex.assets.claims.operations import confirm_claims
        from flex.assets.models import Claim
        from flex.calendar.rules import LAST_DAY, Days
        from flex.providers.models import Provider

        provider = Provider.objects.create(name="Synthetic", status=Provider.Status.APPROVED)
        client, content = _signed_in(provider), workbook(ASSETS, sheet_rows(ASSETS, shops(count)))
        client.get(reverse("flex:asset_upload"))  # A running site has its pages loaded.
        floor = timed(lambda: _bare(content))
        ours = timed(lambda: _through_the_pages(client, content))
        claims, days = Claim.objects.all(), Days(date(2026, 1, 1), LAST_DAY)
        confirming = timed(lambda: confirm_claims(claims=claims, days=days, by=SYSTEM))
        if claims.filter(status=Claim.Status.CONFIRMED).count() != count:
            raise RuntimeError("Some assets were not registered and confirmed.")
        connection.close()
    works = {
        f"upload, preview and store {count:,} assets from xlsx": ours,
        f"confirm the rights to their {count:,} CPEs": confirming,
    }
    beside = f"floor: calamine and one bulk insert, {floor:.2f} s"
    return [
        Row(work, f"{seconds:.2f} s", beside, f"{seconds / floor:.1f}×", "a few seconds")
        for work, seconds in works.items()
    ]


if __name__ == "__main__":
    print_rows(run(*map(int, sys.argv[1:])))
