"""Finding likely errors in a treebank's annotation."""
