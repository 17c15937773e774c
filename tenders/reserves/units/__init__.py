"""The units that trade in the national markets."""
