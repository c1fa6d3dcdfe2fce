"""From any input to batches of sentences that are ready for a model."""
