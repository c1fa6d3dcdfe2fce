"""The treebanks that can be had by name, and getting them."""
