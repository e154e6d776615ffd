"""The Reconciliation Service API, which OpenRefine speaks."""
