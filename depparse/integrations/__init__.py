"""depparse inside other libraries."""
