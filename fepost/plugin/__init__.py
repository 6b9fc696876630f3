"""The PyVista plugin. PyVista loads it for every user, so whatever does the work is imported late."""
