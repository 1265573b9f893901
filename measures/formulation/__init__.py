"""A choice among plans as a mixed-integer program. It knows nothing of the rules that use it."""
