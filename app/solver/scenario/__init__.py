"""The paper's scenario models, P2 and P3, solved exactly."""
