"""Excel on Windows: an .xlam add-in whose VBA wrappers reach Python through xlwings."""
