"""Int8 matrix multiplication, and the choice of its instructions for each processor."""
