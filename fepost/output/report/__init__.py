"""report.html: one offline page with the verdict, its basis, a linked table and 3D view, and the sheets."""
