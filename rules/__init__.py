"""One module per regulation and edition, and applying rule sets to a ship."""
