"""From a table to a failure record."""
