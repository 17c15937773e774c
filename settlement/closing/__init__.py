"""Closing a month of the local market: what stands in the way, and what its statements hold."""
