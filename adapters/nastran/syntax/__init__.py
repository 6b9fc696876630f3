"""The text of a Nastran deck: files, lines, fields and cards, with no regard to their meaning."""
