"""The typed input model, and reading it from TOML, Excel and CSV."""
