"""Files as bytes and text, whatever they hold."""
