"""The check of panels that are given in a table, with no FE model. docs/calc.md lists the columns."""

from fepost.assess.calc.check import Calculation, calculate

__all__ = ["Calculation", "calculate"]
