"""The statistical dependency syntax of Samuelsson (2000), after Tesnière."""
