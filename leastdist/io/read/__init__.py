"""From a user's file or pasted text to a problem. `reader.py` is the way in."""
