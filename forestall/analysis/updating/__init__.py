"""Updating a study from its source: what changes, in words, and what that does to the advice."""
