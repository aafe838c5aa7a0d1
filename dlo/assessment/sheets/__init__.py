"""Calculation sheets: each hand check with its formulas and numbers."""
