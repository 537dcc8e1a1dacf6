"""Fitting a model by name, and what a fit tells."""
