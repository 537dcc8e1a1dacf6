"""The pages of the special analyses."""
