"""The parts of `flowkit solve`."""
