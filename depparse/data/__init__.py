"""Sentences, batches, documents and trees: the types that every stage passes on."""
