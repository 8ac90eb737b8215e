"""The line: its pipes and its course, and the head that a flow needs through them."""
