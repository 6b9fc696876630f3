"""What the rule book makes mandatory beside the buckling checks, as entries for the account."""
