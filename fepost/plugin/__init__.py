"""What PyVista loads through its entry points. It does so for any user, so the work is imported late."""
