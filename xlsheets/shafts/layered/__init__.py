"""Reliability-based design in layered ground: Luo and Juang's averaging, with the other papers' models."""
