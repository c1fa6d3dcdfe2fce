"""From a treebank to a pipeline: the driver, checkpoints and treebanks known by name."""
