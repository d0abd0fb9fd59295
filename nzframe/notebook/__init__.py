"""The magic, the widget and the drawing."""
