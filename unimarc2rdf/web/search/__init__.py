"""The index of a graph, and looking things up in it."""
