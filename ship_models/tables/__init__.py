"""Ships whose form is a set of tables."""
