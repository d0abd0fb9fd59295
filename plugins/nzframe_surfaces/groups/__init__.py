"""The fundamental groups of surfaces. It imports no other folder."""
