"""Loading, training and running a parser: segmenter, model and files put together."""
