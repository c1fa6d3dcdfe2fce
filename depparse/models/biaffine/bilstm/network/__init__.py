"""What the network is made of, and the trained network that turns words into scores."""
