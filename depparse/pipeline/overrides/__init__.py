"""The user's corrections to a model: their file, and what they say of words."""
