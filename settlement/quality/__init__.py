"""How well the regulation's baseline fits a set of meters."""
