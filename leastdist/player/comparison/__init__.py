"""Several methods on one problem: their runs, and the data from which a browser shows them."""
