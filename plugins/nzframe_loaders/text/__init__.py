"""Edge lists, DIMACS and dense matrices. It may import `columns` and `exchange`."""
