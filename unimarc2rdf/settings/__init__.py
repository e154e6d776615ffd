"""Options, TOML as people save it, and where the data files are."""
