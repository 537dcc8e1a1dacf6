"""From a grid of cells to the tables in it, with headings and one row a point."""
