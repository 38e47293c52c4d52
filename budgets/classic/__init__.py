"""The classic budget: a table of sources with their sensitivities, and no equation."""
