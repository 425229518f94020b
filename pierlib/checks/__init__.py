"""The checks that a reinforced pier must pass. Each check has its own file or folder."""
