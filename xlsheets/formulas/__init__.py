"""Excel formulas: their syntax, and what their references mean in a workbook."""
