"""Reading issues straight from a tracker. Only `client` and `tokens` reach outside the process."""
