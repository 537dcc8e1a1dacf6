"""The interfaces that models implement, distributions and the optimiser. It names no model."""
