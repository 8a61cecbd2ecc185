"""Published methods for drilled shafts, and the search for a design. Knows no spreadsheet."""
