"""Learning a tokenizer from a treebank, from plain text, and from corrupted copies of both."""
