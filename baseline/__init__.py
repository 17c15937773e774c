"""What a unit would have drawn had it not been called."""
