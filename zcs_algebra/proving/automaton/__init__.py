"""Formulas as weighted automata that read a shift digit by digit. docs/every-length.md gives the method."""
