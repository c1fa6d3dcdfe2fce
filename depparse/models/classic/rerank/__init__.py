"""A log-linear model over model C's best parses, after Johnson et al. (1999)."""
