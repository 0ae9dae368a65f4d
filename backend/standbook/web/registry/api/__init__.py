"""Reading the registry. What changes it is declared as actions."""
