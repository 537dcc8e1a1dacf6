"""Phase-type models in the first canonical form (CF1)."""
