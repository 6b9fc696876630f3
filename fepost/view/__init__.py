"""Pictures of the findings. Graphics libraries load only when one is drawn."""
