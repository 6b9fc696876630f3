"""What to change so that a failing panel or stiffener passes."""
