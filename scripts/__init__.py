"""Experiments, benchmarks and the bundled models' recipes. The Makefile runs them."""
