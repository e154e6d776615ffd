"""Fetching records from where a library keeps them: a file for each protocol."""
