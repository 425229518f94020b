"""The thesis's closed-form method: its formulas, the reinforcement ratio Pw that they require, and design curves."""
