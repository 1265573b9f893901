"""From a table whose columns are settled to risks, measures and a study's tables."""
