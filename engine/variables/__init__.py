"""Random variables, their dependence, and reading them from files."""
