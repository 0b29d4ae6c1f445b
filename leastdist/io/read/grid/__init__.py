"""A grid of text cells, whatever format it came from, and the role of each of its rows and columns."""
