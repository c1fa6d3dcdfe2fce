"""Int8 matrix multiplication, and the vector instructions that it is written in."""
