"""The thesis under test: its tables recomputed, its claims audited, and the experiments that it left out."""
