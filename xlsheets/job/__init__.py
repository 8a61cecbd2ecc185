"""The design of a real job: its ground, its shafts, their reliability, their checks and the search for sizes."""
