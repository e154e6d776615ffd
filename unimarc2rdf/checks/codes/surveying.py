"""The notices that `check` gives of the file as a whole."""

from ...findings import Kind

KINDS = [
    Kind("habit", "info", "Records depart from the format in a way that their convention knows. One notice for each."),
    Kind("mlar-missing", "info", "A record lacks a mandatory element of MLAR. Only JSON and CSV list these."),
]
