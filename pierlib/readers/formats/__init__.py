"""Turns a file's bytes into text, a YAML document, or sheets of cells."""
