"""Speed and memory, as ratios measured in one run: `python run.py benchmark NAME`."""
