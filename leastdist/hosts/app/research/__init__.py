"""The Tables, Audit and Experiments pages."""
