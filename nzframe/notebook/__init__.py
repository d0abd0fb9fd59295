"""The magic, its completion and the widget. Reach them through ``%load_ext nzframe``.

It may import every other folder, and is the only one to import IPython or ipywidgets.
"""
