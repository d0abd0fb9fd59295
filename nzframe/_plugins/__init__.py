"""The pluggy manager, what plugins offer, group specs and listings.

It may import `_base`, `_compile` and `_groups`.
"""
