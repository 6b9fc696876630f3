"""The buckling checks of every member under every load case."""
