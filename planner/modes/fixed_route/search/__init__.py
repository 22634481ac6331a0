"""The search over each customer's stop and drone, and its bound. `driver` runs the rest."""
