"""The Norms, Lesson and Practice pages."""
