"""Text and files in, exports out."""
