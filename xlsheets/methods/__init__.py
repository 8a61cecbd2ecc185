"""Capacity methods."""
