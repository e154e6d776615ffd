"""A request that is not answered."""


class Refusal(Exception):
    """Its arguments are the HTTP status, the name of a text in pages/languages/, and what that text leaves open."""
