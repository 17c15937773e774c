"""Portuguese day-ahead prices."""
