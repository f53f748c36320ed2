"""Mutation testing of the core. scripts/mutate is the command; see docs/reference/verified.md."""
