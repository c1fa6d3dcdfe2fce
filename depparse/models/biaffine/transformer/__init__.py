"""A fine-tuned pretrained encoder under a biaffine scorer. No other package imports PyTorch."""
