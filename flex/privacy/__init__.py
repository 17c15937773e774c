"""Personal data: the notice, and the rights of those it is about."""
