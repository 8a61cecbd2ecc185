"""The `luo-juang` template, and its portable edition."""
