"""Options in, choices and bounds out. Knows nothing of clocks, prices or probability."""
