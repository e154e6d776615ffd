"""What lets a push know that a graph is whole, and that no other push is writing it."""
