"""The search for the best shapes, for every prefix of a data set at once."""
