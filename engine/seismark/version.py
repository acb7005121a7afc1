"""The version of Seismark."""

__version__ = "0.5.0"
