"""Settlement of the national reserve markets."""
