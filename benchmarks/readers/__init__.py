"""Readers of files that state their own fleet and rules. Each refuses a rule that it would drop."""
