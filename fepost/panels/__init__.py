"""Elementary plate panels, their equivalent rectangles and reference stresses."""
