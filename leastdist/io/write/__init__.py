"""Problems and solutions as tables, summaries and source code."""
