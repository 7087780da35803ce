"""What is known about an arrival, and the margins that follow from it."""
