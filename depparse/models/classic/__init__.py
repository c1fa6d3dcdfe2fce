"""The models of the four papers, a package each, and the counting that they share."""
