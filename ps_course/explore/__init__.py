"""Explorers: pictures that follow sliders. Each chapter's are in a module named for its subject."""

import pkgutil
from importlib import import_module

from ps_course.explore._controls import Choice, Slider, Toggle
from ps_course.explore._explorer import Explorer, explorer

__all__ = ["Choice", "Explorer", "Slider", "Toggle", "catalogue", "explorer"]


def catalogue(*subjects: str) -> dict[str, Explorer]:
    """Return the explorers of the named modules, or of all, by ``"module.function"``."""
    modules = subjects or [m.name for m in pkgutil.iter_modules(__path__) if m.name[0] != "_"]
    return {
        f"{subject}.{name}": found
        for subject in modules
        for name, found in vars(import_module(f"{__name__}.{subject}")).items()
        if isinstance(found, Explorer) and found.__module__ == f"{__name__}.{subject}"
    }
