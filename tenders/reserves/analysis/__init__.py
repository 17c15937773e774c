"""The analyser of secondary band offers (ISEL 2015, ch. 4-5)."""
