"""The analysis of a cantilever in three dimensions and in second order, under loads and an imposed displacement."""
