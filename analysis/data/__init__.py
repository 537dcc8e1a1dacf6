"""Failure records, and how they are filtered, converted and tested for trend."""
