"""What a language's text shows about its punctuation and layout, laid over any tokenizer."""
