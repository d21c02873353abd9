"""The benchmark command: `python3 -m tools.bench --help`."""
