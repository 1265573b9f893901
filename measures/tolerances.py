"""Every tolerance of the calculation, as a share of the figures that are compared."""

LAST_DIGITS = 1e-13
"""What a few operations on floats can leave. A smaller difference is none."""
ROUNDING = 1e-12
"""What a long sum or product can leave."""
NEGLIGIBLE = 1e-10
"""More than rounding, yet too small to show: it settles a tie, or ends a search for a root."""
SLACK = 1e-9
"""How far a limit is loosened, so that rounding never rules out a figure that meets it exactly."""
SCREENING_MARGIN = 1e-6
"""How far beyond a limit a figure must be for screening to rule it out before the exact check."""
PROVEN_GAP = 1e-6
"""A plan is called optimal only if the solver finished, and proved it within this."""
