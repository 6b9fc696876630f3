"""Readers of solver files. Each subpackage registers under the entry-point group `fepost.adapters`."""
