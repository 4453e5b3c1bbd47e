"""Reading what users type: text files, quantities and TOML tables."""
