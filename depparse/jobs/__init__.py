"""Parsing files: into one output, into a folder, and on a cluster."""
