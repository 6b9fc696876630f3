"""What a check found, and the ways to store, count and word it. Every output reads these."""
