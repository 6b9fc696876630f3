"""Joins structure, loads and rules into findings."""
