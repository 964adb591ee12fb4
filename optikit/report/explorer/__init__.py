"""The linked views of a report: the data that they share, and their place in the page."""
