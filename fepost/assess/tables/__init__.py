"""From the outcome of the checks to the tables and records of `Findings`."""
