"""The Tree-gram model of Sima'an (2000)."""
