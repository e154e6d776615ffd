"""Publish library authority files as linked data."""
