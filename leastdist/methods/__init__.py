"""The methods that propose x and y, what they record, and the status that their proposal earns."""
