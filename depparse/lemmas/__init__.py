"""From a word's form, tags and place in the tree to its lemma."""
