"""A provider contests a line of a statement, and staff decide."""
