"""What one cell's text means: a number, a date, a unit or a heading."""
