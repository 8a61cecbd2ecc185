"""Probability: distributions, correlation, spatial averaging, FORM and simulation. Knows no soil."""
