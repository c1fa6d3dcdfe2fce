"""Heuristics for punctuation and layout, fitted to a corpus and laid over any tokenizer."""
