"""Clears a market file under the default parameters, and words the result as JSON."""

from functools import lru_cache
from typing import Any

from flex.assets.rules import Direction
from flex.documents import parsed_json, validated
from flex.parameters.rules import ReserveParameters
from tenders.reserves.files.schema import BrrMarket, Market, SecondaryMarket, TertiaryMarket
from tenders.reserves.rules import brr, secondary, tertiary
from tenders.reserves.rules.quantities import in_tenths

Result = dict[str, Any]


def clear_file(content: bytes, *, name: str) -> tuple[Result, list[str]]:
    """Return the result, and the names of the unknown fields that were passed over."""
    data = parsed_json(content, name)
    kind = validated(data, Market, name=name).market
    schema, clear = _MARKETS[kind]
    market = validated(data, schema, name=name)
    return {"market": kind, **clear(market)}, market.unknown_fields()


def _brr(market: BrrMarket) -> Result:
    offers = [
        brr.Offer(o.unit, o.submitted_at, o.max_mw, [brr.Block(b.mw, b.price) for b in o.blocks])
        for o in market.offers
    ]
    need = in_tenths(market.need_mw) or 0
    result = brr.clear(offers, brr.Auction(need, market.reserve_price, ReserveParameters()))
    return {
        "price": _price(result.price_cents),
        "awarded_mw": _fixed(result.tenths, 1),
        "shortfall_mw": _fixed(result.shortfall_tenths, 1),
        "repeat_auction_possible": result.repeat_possible,
        "offers": [
            {
                "id": offer.id,
                "reason": outcome.verdict.reason,
                "awarded_mw": _fixed(outcome.tenths, 1),
                "hourly_amount_eur": _fixed(outcome.hourly_cents, 2),
                "blocks": [
                    {"reason": why, "awarded_mw": _fixed(won, 1)}
                    for why, won in zip(outcome.verdict.blocks, outcome.block_tenths, strict=True)
                ],
            }
            for offer, outcome in zip(market.offers, result.outcomes, strict=True)
        ],
    }


def _secondary(market: SecondaryMarket) -> Result:
    blocks = [
        secondary.Block(o.unit, o.up_mw, o.down_mw, o.price, bool(o.restricted))
        for o in market.offers
    ]
    auction = secondary.Auction(
        need_up_tenths=in_tenths(market.need_up_mw) or 0,
        need_down_tenths=in_tenths(market.need_down_mw) or 0,
        min_band_mw=market.min_band_mw,
        values=ReserveParameters(),
        price_cap=market.price_cap,
        unit_limits_mw=market.unit_limits_mw or {},
    )
    result = secondary.clear(blocks, auction)
    rows = zip(market.offers, result.reasons, result.up_tenths, result.down_tenths, strict=True)
    return {
        "status": "met" if result.is_met else "short",
        "price": _price(result.price_cents),
        "up_mw": _fixed(sum(result.up_tenths), 1),
        "down_mw": _fixed(sum(result.down_tenths), 1),
        "offers": [
            {"id": offer.id, "reason": why, "up_mw": _fixed(up, 1), "down_mw": _fixed(down, 1)}
            for offer, why, up, down in rows
        ],
        "units": [
            {
                "unit": award.unit,
                "band_mw": _fixed(award.up_tenths + award.down_tenths, 1),
                "amount_eur": _fixed(award.cents, 2),
            }
            for award in result.units
        ],
    }


def _tertiary(market: TertiaryMarket) -> Result:
    blocks = [
        tertiary.Block(
            o.unit, Direction(o.direction), o.mw, o.price, bool(o.indivisible), bool(o.restricted)
        )
        for o in market.offers
    ]
    needs = {
        Direction.UP: in_tenths(market.need_up_mw) or 0,
        Direction.DOWN: in_tenths(market.need_down_mw) or 0,
    }
    result = tertiary.clear(blocks, tertiary.Call(needs, market.minutes, market.day_ahead_price))
    sides = {
        direction.value: {
            "price": _price(side.price_cents),
            "awarded_mw": _fixed(side.tenths, 1),
            "shortfall_mw": _fixed(side.shortfall_tenths, 1),
        }
        for direction, side in result.sides.items()
    }
    offers = [
        {
            "id": offer.id,
            "reason": outcome.reason,
            "awarded_mw": _fixed(outcome.tenths, 1),
            "energy_mwh": _fixed(outcome.wh, 6),
            "amount_eur": _fixed(outcome.cents, 2),
        }
        for offer, outcome in zip(market.offers, result.outcomes, strict=True)
    ]
    return {**sides, "offers": offers}


def _price(cents: int | None) -> str | None:
    return None if cents is None else _fixed(cents, 2)


@lru_cache(maxsize=4096)
def _fixed(number: int, places: int) -> str:
    digits = str(abs(number)).zfill(places + 1)
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"


_MARKETS: dict[str, tuple[Any, Any]] = {
    "brr": (BrrMarket, _brr),
    "secondary": (SecondaryMarket, _secondary),
    "tertiary": (TertiaryMarket, _tertiary),
}
