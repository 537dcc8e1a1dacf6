"""Reliability growth as MIL-HDBK-189 reports it: the Crow-AMSAA figures."""
