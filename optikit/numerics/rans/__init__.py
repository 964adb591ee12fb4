"""Steady turbulent flow through a rectangle, with inlets, outlets and pressure openings."""
