"""Files with a line for each edge: edge lists and DIMACS. It may import `columns`."""
