"""What works from stored results or a table, with no FE model: explain, calc and compare."""
