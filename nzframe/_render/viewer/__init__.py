"""The drawing that moves: a model made here, and plain JavaScript that shows it in a frame."""
