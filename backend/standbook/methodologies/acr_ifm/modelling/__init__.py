"""From the answers to a forest of stands, a linear programme, and each scenario's schedule."""
