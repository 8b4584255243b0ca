"""Load files: measured channels, and duty cycles made of them."""

from .channels import read_channels
from .programme import LoadProgramme, read_loads

__all__ = ["LoadProgramme", "read_channels", "read_loads"]
