"""From a table to a document, for each sampling kind."""
