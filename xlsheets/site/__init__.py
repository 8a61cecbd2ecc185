"""Site data: soundings and load tests, and the statistics drawn from them."""
