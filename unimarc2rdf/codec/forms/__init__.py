"""The forms that a file of records can have."""
