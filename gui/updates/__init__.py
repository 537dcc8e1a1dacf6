"""Reloading the data, and the history of the forecast."""
