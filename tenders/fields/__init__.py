"""Form fields that several topics share."""
