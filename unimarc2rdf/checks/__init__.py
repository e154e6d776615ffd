"""The rules that only `check` applies, the measure of MLAR, and the reports."""
