"""The editor of a classic budget: one table of sources, and no equation."""
