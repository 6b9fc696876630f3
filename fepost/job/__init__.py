"""The job file: reading it, and resolving it against a model."""
