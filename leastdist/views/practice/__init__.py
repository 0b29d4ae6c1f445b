"""The Practice page and its three parts."""
