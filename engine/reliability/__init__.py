"""From a limit state to its failure probability, design point and partial factors."""
