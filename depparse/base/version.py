"""The package's version, readable without importing anything else."""

VERSION = "0.4.0"
