"""The model families, each behind the protocol in `protocol`."""
