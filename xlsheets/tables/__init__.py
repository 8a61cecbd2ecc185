"""Tables as people save them: encodings, separators, decimal marks, titles and column names."""
