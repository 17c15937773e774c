from flex.errors import gettext_noop

WORDING = {
    "day_ahead_prices.recorded": gettext_noop(
        "Day-ahead prices from %(first)s to %(last)s were recorded (days: %(count)s)"
    )
}
