"""Structured files: GraphML, GML, GEXF, JSON and Excel. It may import `columns` and `text`."""
