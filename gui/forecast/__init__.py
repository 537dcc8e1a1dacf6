"""The forecast's details, a view of the Release tab."""
