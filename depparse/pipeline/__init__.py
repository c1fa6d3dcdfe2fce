"""The stages of parsing, with their options, workers and overrides."""
