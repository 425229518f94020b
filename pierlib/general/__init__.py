"""The general method: a cantilever in second-order equilibrium, each section on its full moment-curvature curve."""
