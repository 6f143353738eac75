"""Put the notebooks into the wheel. An editable install reads them from the checkout instead."""

from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Notebooks(BuildHookInterface):
    def initialize(self, version: str, build_data: dict) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        for part in ("notebooks", "exercises", "solutions"):
            for path in (root / part).rglob("*"):
                name = path.relative_to(root)
                if path.is_file() and not any(n.startswith((".", "__")) for n in name.parts):
                    build_data["force_include"][str(path)] = f"ps_course/_course/{name.as_posix()}"
