"""Arrays, factorizations, NNLS and projection, and every tolerance. SciPy computes only from here."""
