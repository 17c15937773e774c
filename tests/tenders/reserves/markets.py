"""Market files, as `clear_market` reads them."""

import json

from tenders.reserves.files.clearing import clear_file


def cleared(market):
    return json.loads(json.dumps(clear_file(json.dumps(market).encode(), name="m.json")[0]))


def brr_offer(name, *blocks, at="09:00:00Z", max_mw="100", unit=None):
    return {
        "id": name,
        "unit": unit or f"U{name}",
        "submitted_at": f"2025-11-20T{at}",
        "max_mw": max_mw,
        "blocks": [{"mw": str(mw), "price": str(price)} for mw, price in blocks],
    }


def brr(need, *offers):
    offers = offers or (
        brr_offer("A", (6, 10), (4, 12), (2, 25), max_mw="15"),
        brr_offer("B", (4, 12), (7, 12), at="09:01:00Z", max_mw="12"),
        brr_offer("C", (3, 5), at="09:02:00Z", max_mw="8"),
    )
    return {"market": "brr", "need_mw": str(need), "reserve_price": "20", "offers": list(offers)}


BANDS = [("UA", 22, 10, 10), ("UB", 40, 20, 25), ("UC", 20, 10, 25), ("UD", 10, 10, 5)]


def secondary(up, down, blocks=BANDS, **more):
    offers = [
        {"id": str(n), "unit": unit, "up_mw": str(u), "down_mw": str(d), "price": str(price)}
        | dict.fromkeys(flags, True)
        for n, (unit, u, d, price, *flags) in enumerate(blocks, 1)
    ]
    needs = {"need_up_mw": str(up), "need_down_mw": str(down), "min_band_mw": "10"}
    return {"market": "secondary", **needs, "offers": offers, **more}


def tertiary(up, down, blocks, minutes=15, day_ahead="50"):
    offers = [
        {"id": str(n), "unit": f"U{n}", "direction": direction, "mw": str(mw)}
        | ({"automatic": True} if price is None else {"price": str(price)})
        | dict.fromkeys(flags, True)
        for n, (direction, mw, price, *flags) in enumerate(blocks, 1)
    ]
    needs = {"need_up_mw": str(up), "need_down_mw": str(down), "minutes": minutes}
    return {"market": "tertiary", **needs, "day_ahead_price": day_ahead, "offers": offers}


def column(result, name):
    return [offer[name] for offer in result["offers"]]
