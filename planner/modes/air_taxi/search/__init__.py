"""Branch and price over duties. `incumbent` holds the best plan, and `tree` runs the rest."""
