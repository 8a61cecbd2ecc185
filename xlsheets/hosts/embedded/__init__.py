"""Recalculation with no spreadsheet program, on the formualizer engine."""
