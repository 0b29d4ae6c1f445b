"""Each teaching page and live picture as one class, with no host in it."""
