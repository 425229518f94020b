"""The columns of a pier table, in groups by topic. A group's `conflicts` names the values that do not fit together.

To add a column, give it a field with a `Description` in its group, and run `make reference`. See pierlib/inputs.py.
"""
