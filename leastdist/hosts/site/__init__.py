"""The published site: a second host of the views, as plain files with Python in a worker."""
