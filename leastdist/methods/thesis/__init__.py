"""The algorithms of Said Bahi, Least Distance Algorithms for Linear Systems (1993), as the thesis lists them.

Each algorithm yields one record for each pass through its step 1. The driver owns step 2, the stopping rule.
"""
