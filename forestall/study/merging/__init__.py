"""Update a study from its source: match the rows of three versions, and merge them."""
