"""Decoders over score arrays. They know no words and no files."""
