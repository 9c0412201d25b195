"""The only code that subclasses or wraps thermo's classes."""

from .compatibility import differences

if not differences():
    # Their import enters the classes in thermo's JSON look-up, so that stored objects open without register().
    from . import containers, flashers, phases  # noqa: F401
    from .equilibrium import solvent_flasher  # noqa: F401
