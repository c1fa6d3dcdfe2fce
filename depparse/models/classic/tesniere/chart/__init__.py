"""The chart parser of section 4.2, over arrays."""
