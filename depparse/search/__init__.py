"""Finding things in parsed text: requests in Grew's language, and word sketches."""
