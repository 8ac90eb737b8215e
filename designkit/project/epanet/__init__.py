"""EPANET input files: a network in SI, read from text, written as text and solved by EPANET."""
