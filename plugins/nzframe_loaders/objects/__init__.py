"""Other libraries' graphs, frames and matrices, and lists. It may import the other folders."""
