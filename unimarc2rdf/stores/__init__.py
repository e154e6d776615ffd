"""Brings a triple store in line with the triples, unit by unit."""
