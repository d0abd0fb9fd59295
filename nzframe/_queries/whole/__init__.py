"""The queries for more than one answer: rankings, counts, bases and potentials."""
