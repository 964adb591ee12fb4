"""A steady two-layer zone network: rooms, fires, openings and 1-D shafts. See docs/shaft-network.md."""
