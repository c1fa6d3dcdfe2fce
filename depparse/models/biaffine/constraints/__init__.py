"""Choosing tags and labels that keep the constraints which the training corpus keeps."""
