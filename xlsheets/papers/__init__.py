"""The five papers' own studies, as they were published."""
