"""Design and evaluate pumped pipelines."""
