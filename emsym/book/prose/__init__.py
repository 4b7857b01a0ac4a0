"""The text around the derivations. It is read from TOML files, and its numbers are computed."""
