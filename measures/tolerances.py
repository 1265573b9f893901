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
SOLVER_GAP = 1e-9
"""The relative gap at which the solver stops, well inside PROVEN_GAP."""
SOLVER_FEASIBILITY = 1e-8
"""By how much the solver's solution may break a scaled row, or miss a whole number."""
SOLVER_NOISE = 1e-11
"""Of the largest terms of the solver's objective: a smaller gap is none."""
UNCHANGED_TERMS = 1e-14
"""What is left of a large term that is added and taken away again, as today's losses are."""
INTEGRALITY = 1e-3
"""A fraction of a measure this near to 0 or 1 is rounded to it, in guessing a good plan."""
NEAR_BEST_GAP = 1e-3
"""A plan proven within this is good enough to compare the best one with."""
BUDGET_STEP = 1e-6
"""How far below a set's cost a budget must lie, for the solver to see that the set is out."""
