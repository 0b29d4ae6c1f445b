"""A visitor's state and every action on it. A host only brings the actions, and draws the result."""
