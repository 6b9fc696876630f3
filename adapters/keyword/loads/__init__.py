"""The loads of a keyword deck: how their lines are read, carry over and act on the structure."""
