"""MARCXML and its relatives."""
