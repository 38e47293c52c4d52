"""A stored gas analysis on a report: a row for each component and each property."""
