"""The report served to this machine alone, following a study as it runs."""
