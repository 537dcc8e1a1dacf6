"""The Covariates tab."""
