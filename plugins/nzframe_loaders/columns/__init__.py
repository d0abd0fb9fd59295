"""What every loader shares: from columns of cells to a graph. It imports no other folder."""
