"""Finds the table, its header and the settings in a sheet of cells."""
