"""Serves a store to people and programs. Nothing is imported here, so that a worker process starts fast."""
