"""Saves what the installed release promises, as VERSION.zip beside this file.

Run it once for each release, in an environment that has that release installed. The zip holds the
interface, the demos' synthetic inputs, what their commands gave, and files in each format.
"""

import json
import shlex
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import version
from pathlib import Path

import interface

from nodalrules.analysis.demo import demo_names, load_demo

COMPUTING = ("run", "verify", "diff", "sweep", "explain")
SAVED = [
    *(f"run ordc afternoon.csv -o saved.{ending}" for ending in ("csv", "parquet", "xlsx", "json")),
    "new ordc my-draft -o saved-draft.yaml",
    "fit ordc afternoon.csv -o saved-fit.yaml",
]


def call(line, folder):
    command = [sys.executable, "-m", "nodalrules", *shlex.split(line)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def thinned(output):
    """Long tables keep about a hundred rows, evenly spaced."""
    tables = {name: rows[:: len(rows) // 100 + 1] for name, rows in output["tables"].items()}
    return output | {"tables": tables}


def demo_outputs(name, folder):
    demo = load_demo(name)
    demo.save(folder)
    for line in [*(step.run for step in demo.steps), *demo.next]:
        words = shlex.split(line.removeprefix("nodalrules "))
        if "-o" in words:
            call(shlex.join(words), folder)
            del words[words.index("-o") : words.index("-o") + 2]
        if words and words[0] in COMPUTING and "--format" not in words:
            done = call(f"{shlex.join(words)} --format json", folder)
            output = thinned(json.loads(done.stdout))
            yield {
                "demo": name,
                "line": shlex.join(words),
                "status": done.returncode,
                "output": output,
            }


def main():
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        outputs = [each for name in demo_names() for each in demo_outputs(name, root / name)]
        for line in SAVED:
            call(line, root / "ordc").check_returncode()
        promised = {
            "names": interface.names(),
            "commands": interface.commands(),
            "spec names": interface.spec_names(),
            "spec keys": interface.spec_keys(),
            "outputs": outputs,
        }
        (root / "promised.json").write_text(json.dumps(promised))
        target = Path(__file__).with_name(f"{version('nodalrules')}.zip")
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(root.rglob("*")):
                if path.is_file() and path.suffix != ".html":
                    archive.write(path, path.relative_to(root))


if __name__ == "__main__":
    main()
