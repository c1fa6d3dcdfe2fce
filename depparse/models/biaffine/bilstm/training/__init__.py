"""From a corpus to a trained network. Parsing imports none of it."""
