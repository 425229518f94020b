"""The lookup, which gives a preliminary reinforcement ratio Pw from the design curves that a study has stored.

Start at `lookup.py`. A point is checked by `inputs`, located by `grid` and read by `stored_curves`.
That reading takes a lower bound of the curves in the point's cell (`lower_bound`), corrects the bound by the
`safety_map`, and searches for the required Pw (`required_steel`). `notes` adds the warnings.
A real pier (`pier_readings`) is also solved directly, to show how it differs from the grid (`mismatches`).
"""
