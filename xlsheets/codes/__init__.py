"""Design codes, one file each. They know forces and factors, and nothing of how the forces were found."""
