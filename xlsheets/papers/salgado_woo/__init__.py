"""Salgado and Woo: resistance factors for shafts in sand and clay."""
