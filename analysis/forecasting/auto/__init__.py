"""`auto`, the recommended forecaster: the rate may hold, fall smoothly or wander, in bursts."""
