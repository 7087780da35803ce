"""What an operator tells us about a station."""
