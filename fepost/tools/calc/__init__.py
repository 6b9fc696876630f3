"""The check of panels that are given in a table, with no FE model. docs/how-to/calc.md lists the columns."""

from fepost.tools.calc.check import Calculation, calculate

__all__ = ["Calculation", "calculate"]
