"""Where loads act on the plating, the stiffeners and the pillars, and the lateral pressure they amount to."""
