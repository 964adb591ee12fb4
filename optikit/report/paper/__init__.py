"""Figures for print, drawn with matplotlib from a run's store."""

FORMATS = ("png", "svg", "pdf")
