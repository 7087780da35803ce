"""What chargers report, and what they are told, whatever they speak."""
