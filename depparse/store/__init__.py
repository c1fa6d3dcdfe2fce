"""The model file and its migrations, the models known by name, and the catalogue of treebanks."""
