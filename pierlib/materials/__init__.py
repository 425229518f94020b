"""Concrete and steel: the codes' properties, stress-strain laws, creep and shrinkage."""
