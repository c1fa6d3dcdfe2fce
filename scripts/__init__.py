"""Experiments and benchmarks. The Makefile runs them."""
