"""A laboratory for combinatorial k-clique algorithms.

The names in `__all__` are the public interface; every submodule is private. `__init__.pyi` lists them, and each
loads on first use, so that importing the package costs nothing.
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
