"""Pure functions in SI, one module a topic. Each runs on floats, arrays and traced values."""
