"""What parses are turned into."""
