"""What several rule books print alike. A formula cites one book's clause; another may number it otherwise."""
