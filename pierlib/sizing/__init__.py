"""The search for the required reinforcement, the verdict on given reinforcement, and the results that users get."""
