"""Ships whose form is a triangle mesh."""
