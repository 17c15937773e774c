"""What Folga's apps need of the project that hosts them."""
