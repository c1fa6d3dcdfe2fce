"""The steps that build the bundled models."""
