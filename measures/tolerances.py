"""Every tolerance of the calculation, as a share of the figures that are compared."""

LAST_DIGITS = 1e-13
"""What a few operations on floats can leave. A smaller difference is none."""
ROUNDING = 1e-12
"""What a long sum or product can leave."""
SLACK = 1e-9
"""How far a limit is loosened, so that rounding never rules out a figure that meets it exactly."""
PROVEN_GAP = 1e-6
"""A plan is called optimal only if the solver finished, and proved it within this."""
