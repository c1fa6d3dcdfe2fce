"""Reading treebanks."""
