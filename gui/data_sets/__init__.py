"""Several data sets in one project."""
