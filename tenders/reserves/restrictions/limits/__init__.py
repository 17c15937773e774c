"""The distribution operator's limits on the units of its network."""
