"""Lessons: their Markdown format, the built-in one, and its own pictures."""
