"""The national reserve markets: offers, clearing and their analysis."""
