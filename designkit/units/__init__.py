"""Units: the registry, the kinds of quantity, and reading a quantity as people type it."""
