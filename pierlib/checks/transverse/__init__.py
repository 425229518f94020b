"""Bending across the deck by the codes' simplified methods, and listed loads by the general biaxial method."""
