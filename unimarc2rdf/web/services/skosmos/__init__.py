"""The REST API of Skosmos, version 1, for one vocabulary."""
