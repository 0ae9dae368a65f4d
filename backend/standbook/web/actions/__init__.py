"""A change of state, declared once. The declaration gives its form, its endpoint and its entry in the audit log."""
