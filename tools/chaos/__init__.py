"""Runs many jobs on a real fleet under random kills. See docs/reliability.md."""
