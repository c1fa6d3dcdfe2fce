"""A small BiLSTM and biaffine scorer, trained by the likelihood of whole trees."""
