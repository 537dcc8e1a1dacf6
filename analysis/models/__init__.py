"""The families of models, and their registry."""
