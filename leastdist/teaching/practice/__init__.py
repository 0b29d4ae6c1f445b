"""Practice: closing the gap by hand, checking a step, and exercises."""
