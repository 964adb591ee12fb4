"""Natural smoke shafts."""
