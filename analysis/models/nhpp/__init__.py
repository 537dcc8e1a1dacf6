"""Non-homogeneous Poisson processes, for failure times or counts."""
