"""What the other scripts share: data, timing and a local server."""
