"""Assets and neighbour plants from a spreadsheet."""
