"""The design codes' rules for a section, with one function for each clause."""
