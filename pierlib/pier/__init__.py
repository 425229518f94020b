"""A pier as its user gives it: input columns, actions, bearing, foundation and reinforcement. No analysis is here."""
