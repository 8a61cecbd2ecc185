"""The `naghibi-fenton` template: a pile group's β against its piles' (Naghibi and Fenton 2016)."""
