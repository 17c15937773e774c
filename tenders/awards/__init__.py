"""The ranking of a lot's bids, its awards and their publication."""
