"""Tests the paper's claims on generated inputs, and plots the results."""
