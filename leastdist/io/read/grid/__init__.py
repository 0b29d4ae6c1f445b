"""From a grid of text cells to columns of numbers, whatever format the grid came from."""
