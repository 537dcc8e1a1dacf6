"""Models of the times between failures, whose hazard steps at each one."""
