"""One file a method. Each file's `METHOD` is found by the registry."""
