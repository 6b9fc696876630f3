"""What PyVista loads through its entry points. It does so for other users too, so the work is imported late."""
