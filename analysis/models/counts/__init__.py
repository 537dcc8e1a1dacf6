"""Models of each interval's count, given the faults that are left."""
