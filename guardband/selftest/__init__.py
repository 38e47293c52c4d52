"""Running the reference cases, and holding their results against what their sources print."""
