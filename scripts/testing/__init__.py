"""Makers of test fixtures, and the check of an installed package."""
