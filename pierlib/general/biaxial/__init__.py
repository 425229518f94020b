"""The analysis of a cantilever in three dimensions and in second order, under loads and an imposed displacement.

The deflections add to the moments, and the moments crack the sections and so add to the deflections.
The pier's second-order equilibrium, in which the two agree, is therefore found by iteration.

- `cantilever` turns a pier into the arrays that `model` defines, with a section at each node up its height.
- `sections` gives each section's moments, stiffness and resistance at given strains.
- `equilibrium` computes from those one correction toward the whole pier's equilibrium, by Newton's method.
- `continuation` repeats the corrections, and raises the loads or the displacement step by step, to a limit or failure.
- `stages` uses that for a load combination. `listed_loads` and `collapse` use it for loads listed level by level.
"""
