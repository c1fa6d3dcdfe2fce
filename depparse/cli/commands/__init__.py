"""One module for each command, with its options and printing only."""
