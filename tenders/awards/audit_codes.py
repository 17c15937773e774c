from flex.errors import gettext_noop

WORDING = {
    "award.bid_passed_over": gettext_noop("Bid %(bid)s was passed over: %(reason)s"),
    "award.bid_restored": gettext_noop("Bid %(bid)s was put back in the merit order"),
    "award.made": gettext_noop("%(kw)s kW were awarded in %(lot)s"),
    "award.made_below_minimum": gettext_noop(
        "%(kw)s kW were awarded in %(lot)s, below the zone’s minimum"
    ),
    "award.bids_rejected": gettext_noop("The bids in %(lot)s were rejected: %(reason)s"),
    "award.taken_back": gettext_noop("The decision on %(lot)s was taken back"),
    "award.ended": gettext_noop("The award for contract %(unit)s ended: %(reason)s"),
    "award.passed_on": gettext_noop("The fall-back awarded %(kw)s kW, as contract %(unit)s"),
    "award.raised": gettext_noop("The fall-back raised contract %(unit)s to %(kw)s kW"),
    "award.lot_ended": gettext_noop("%(lot)s ended with no bid left"),
    "ranking.published": gettext_noop("The ranking of %(lot)s was published"),
    "ranking.commented": gettext_noop("%(provider)s commented on the ranking of %(lot)s"),
    "ranking.comment_answered": gettext_noop(
        "A comment by %(provider)s on the ranking of %(lot)s was answered"
    ),
}
