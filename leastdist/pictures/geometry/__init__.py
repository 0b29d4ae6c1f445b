"""Balls, cones and polygons as arrays of points."""
