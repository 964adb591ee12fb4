"""`shaft.duct`: one shaft alone, from its vent to its top."""
