"""Draws up the account that decides the verdict. Nothing else judges what may be left unchecked."""
