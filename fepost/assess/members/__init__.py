"""What there is to check: the members, their scantlings, and which stiffener goes with which plate."""
