"""Interprets the headings, units and values that users type."""
