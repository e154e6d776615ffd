"""The two passes, their order, and the workers."""
