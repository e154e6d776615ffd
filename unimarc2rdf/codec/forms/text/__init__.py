"""The forms with a field to a line."""
