"""Reading text out of tables, JSON and web pages."""
