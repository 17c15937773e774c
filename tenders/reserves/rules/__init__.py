"""The markets' rules. Power is in whole tenths of a MW, and prices and money in whole cents."""
