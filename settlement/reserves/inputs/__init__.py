"""What only the transmission operator knows."""
