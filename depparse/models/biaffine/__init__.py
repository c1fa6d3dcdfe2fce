"""The default parser, after Dozat and Manning (2017), "Deep Biaffine Attention for Neural
Dependency Parsing". Here is what its two encoders, `bilstm` and `transformer`, share.
"""
