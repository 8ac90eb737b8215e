"""A design as an EPANET network, to export and to check our hydraulics against."""
