"""Quick ways to a good placement, with no proof."""
