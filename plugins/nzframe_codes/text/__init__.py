"""The text of a detector error model: its grammar and its loops. It imports nothing else here."""
