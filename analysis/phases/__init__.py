"""Phases of testing: given by the user, or found by a search for one change."""
