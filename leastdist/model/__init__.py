"""What a problem is: as people store it, as checked for solving, and its norm."""
