"""The eigenvalue check in a run: which panels are solved, their plates, and what counts."""
