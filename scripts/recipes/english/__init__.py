"""The steps that build the bundled English model. `make bundle` runs them in order."""
