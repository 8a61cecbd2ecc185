"""Luo and Juang (2012): a shaft in one sand, with spatial averaging."""
