"""Safe bounds on what the rule's checks leave out. They can withhold a pass, but never fail a member."""
