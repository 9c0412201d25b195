"""The mathematics alone, on floats and arrays.

Per-component arguments (`zs`, `Vms`, ...) are sequences with one item a component; an item is a float or an array.
"""
