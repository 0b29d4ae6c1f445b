"""The words of a run: its listing, and what is said at each step."""
