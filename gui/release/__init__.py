"""The Release tab."""
