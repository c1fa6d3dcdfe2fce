"""Choosing tags and relations that keep the rules which the training corpus keeps."""
