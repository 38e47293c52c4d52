"""The one table reader: bytes > grid of cells > table with chosen columns > document."""
