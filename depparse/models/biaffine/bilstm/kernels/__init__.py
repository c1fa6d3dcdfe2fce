"""Compiled arithmetic over arrays, which knows no words."""
