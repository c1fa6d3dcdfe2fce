"""`depparse serve`: UDPipe's REST interface, and a page. It needs the `serve` extra."""
