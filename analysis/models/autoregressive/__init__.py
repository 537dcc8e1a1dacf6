"""Guo, Liu and Yang's autoregressive model of running totals."""
