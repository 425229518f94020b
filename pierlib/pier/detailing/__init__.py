"""The detailing of the reinforcement: the bars' sizes, cover, laps and schedule."""
