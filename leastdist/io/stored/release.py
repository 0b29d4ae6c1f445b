"""The release's number, which a sweep's table records."""

VERSION = "1.0.0"
