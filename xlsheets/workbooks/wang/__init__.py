"""The `wang` template: the serviceability index that an ultimate limit state design implies (Wang 2009)."""
