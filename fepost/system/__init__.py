"""What any step may ask of the computer: files written whole, threads, progress, checksums and memory."""
