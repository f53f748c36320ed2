"""Mutation testing of the core. scripts/mutate is the command, and docs/trust.md the manual."""
