"""Errors, types, progress, and cutting work into pieces. It imports no other folder."""
