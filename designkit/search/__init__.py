"""The search for the best pipe, pumps and control, on plain arrays in SI."""
