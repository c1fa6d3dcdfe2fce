"""Scoring predictions against gold annotation."""
