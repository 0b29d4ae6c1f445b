"""The versioned formats, which every later release must open."""
