"""The `fepost` command. Each command imports what it needs when it runs, so that help is instant."""

from fepost.cli.app import main

__all__ = ["main"]
