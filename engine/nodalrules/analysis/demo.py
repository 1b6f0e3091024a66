"""The bundled demos: example input files, and the commands to run on them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nodalrules.problems import Place, error, listing, suggest
from nodalrules.saving import replacing
from nodalrules.spec.library import bundled_root
from nodalrules.spec.nodes import parse_yaml, read_text

SCRIPT = "demo.yaml"
# The folder of the first demo, which belongs to no one methodology.
_FIRST = "markets"


@dataclass(frozen=True)
class DemoStep:
    """Something to tell the user, and a command to run."""

    say: str
    run: str


@dataclass(frozen=True)
class Demo:
    """A script and its files. `borrowed` maps a local name to a file or folder of another demo."""

    methodology: str
    title: str
    about: str
    steps: tuple[DemoStep, ...]
    next: tuple[str, ...]
    folder: Path
    borrowed: Mapping[str, Path] = field(default_factory=dict)

    def save(self, destination: Path) -> list[Path]:
        """Copies the input files. One that the user has since edited is never replaced."""
        copies = {destination / name: path.read_bytes() for name, path in self._files()}
        try:
            for path, content in copies.items():
                if path.exists() and path.read_bytes() != content:
                    message = "A different file of this name is already there."
                    raise error(
                        "bad-output",
                        message,
                        Place(str(path)),
                        "Save to another folder, or move it.",
                    )
                path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as fault:
            raise error(
                "bad-output",
                f"The folder cannot be used: {fault.strerror}.",
                Place(str(destination)),
                "Choose another.",
            ) from None
        for path, content in copies.items():
            with replacing(path) as draft:
                draft.write_bytes(content)
        return list(copies)

    def _files(self) -> Iterator[tuple[Path, Path]]:
        for name, source in {"": self.folder, **self.borrowed}.items():
            for path in sorted(source.rglob("*")) if source.is_dir() else [source]:
                if path.is_file() and path.name != SCRIPT:
                    yield name / path.relative_to(source), path


def demo_names() -> list[str]:
    folders = {path.parents[1].name for path in bundled_root().glob(f"*/demo/{SCRIPT}")}
    return sorted(folders - {_FIRST})


def _script(methodology: str) -> Any:
    path = bundled_root() / methodology / "demo" / SCRIPT
    return parse_yaml(read_text(path), str(path), [])[0][0]


def load_demo(methodology: str | None = None) -> Demo:
    """With no name, the first demo."""
    names = demo_names()
    name = methodology or _FIRST
    if methodology and name not in names:
        raise error(
            "unknown-methodology",
            f"There is no demo {name}.",
            fix=suggest(name, names, f"Choose from {listing(names, 30)}."),
        )
    script = _script(name)
    steps = tuple(
        DemoStep(step.get("say", "").strip(), step.get("run", "").strip())
        for step in script["steps"]
    )
    return Demo(
        methodology or "",
        script["title"],
        script["about"].strip(),
        steps,
        tuple(script.get("next", ())),
        bundled_root() / name / "demo",
        {str(local): bundled_root() / path for local, path in script.get("files", {}).items()},
    )
