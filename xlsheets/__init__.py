"""Reliability-based design of drilled shafts in live spreadsheets."""

__version__ = "0.1.0"
