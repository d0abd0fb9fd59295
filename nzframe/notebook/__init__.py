"""The magic, the widget and the drawing. Reach them through ``%load_ext nzframe``."""
