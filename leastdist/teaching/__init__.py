"""Examples, explanations of each step, the lesson and the exercises."""
