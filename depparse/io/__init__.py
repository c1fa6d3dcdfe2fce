"""All of reading and writing: files, documents, treebanks and the output formats."""
