"""What screening found: its cell arrays, and their digest."""
