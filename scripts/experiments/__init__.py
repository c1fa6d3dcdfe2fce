"""The experiments whose accuracy figures the manual gives."""
