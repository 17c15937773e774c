from flex.errors import gettext_noop

WORDING = {
    "market_day.opened": gettext_noop("Market day %(day)s was opened"),
    "market_day.amended": gettext_noop("The terms of market day %(day)s were changed"),
    "market_day.published": gettext_noop("The offers of market day %(day)s were published"),
}
