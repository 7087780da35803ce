"""The solver beside four baselines, from 5 chargers to 200. See docs/solver.md."""
