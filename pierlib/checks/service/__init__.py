"""The checks at the serviceability limit state (SLS): the crack width, and the limits on stress."""
