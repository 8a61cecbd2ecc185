"""Misra and Roberts (2006): settlement by the t–z model."""
