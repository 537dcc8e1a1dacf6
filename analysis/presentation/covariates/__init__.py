"""Covariate models and test plans in words, tables and plots."""
