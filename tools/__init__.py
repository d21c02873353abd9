"""Benchmarks, the chaos run and the experiments: `python3 -m tools.bench --help`."""
