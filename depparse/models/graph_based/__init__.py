"""What the kinds that score arcs with a network share: classes, decoding, lemmas and the loss."""
