"""Structured files: GraphML, GML, JSON and Excel. It may import `columns` and `text`."""
