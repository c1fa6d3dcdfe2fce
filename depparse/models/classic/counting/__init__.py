"""What the models that are estimated by counting have in common."""
