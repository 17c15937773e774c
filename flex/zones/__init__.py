"""The areas of the grid in which flexibility is sought."""
