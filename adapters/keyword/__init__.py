"""The keyword-deck syntax, and the deck logic that CalculiX and Abaqus share."""
