"""A smoke-proof stair's vestibule, vented by an exhaust shaft and an intake shaft."""
