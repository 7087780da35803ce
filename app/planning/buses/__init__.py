"""From rotations to the blocks of buses on chargers."""
