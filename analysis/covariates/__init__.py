"""Failure counts explained by test effort, and plans for the effort to come."""
