"""Sends a command's result where the flags ask: to the terminal, standard output or a file."""

from __future__ import annotations

import shlex
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from nodalrules.cli import terminal
from nodalrules.cli.options import Format, OutputFlags, command_line
from nodalrules.problems import Problem
from nodalrules.rules.choice import Rules, as_list
from nodalrules.saving import check_destination, replacing

if TYPE_CHECKING:
    from nodalrules.document import Document
    from nodalrules.plugin import Output, Shape
    from nodalrules.result import Result


class Delivery:
    """Delivers one result. It is made before the work starts, so a bad path is refused at once."""

    def __init__(self, flags: OutputFlags, files: Sequence[Path] = (), *rules: Rules) -> None:
        from nodalrules import views

        named = [
            Path(item)
            for each in rules
            for items in (each.specs, each.with_, each.adopt)
            for item in as_list(items)
        ]
        self.flags = flags
        self.path = flags.output
        self.inputs = [*files, *dict.fromkeys(each for each in named if each.exists())]
        if self.path:
            self.writer = views.writer_for(self.path)
            check_destination(self.path, self.inputs)

    def send(
        self,
        result: Result,
        *,
        always_print: bool = False,
        document: Callable[[], Document] | None = None,
        narrowed: Callable[[Output], Output] | None = None,
        notes: Sequence[Problem] = (),
    ) -> None:
        """Without `always_print`, an output file takes the place of the terminal's document.

        A command's own flags may ask for another `document` in the terminal, for a `narrowed`
        output, or for more `notes`.
        """
        from nodalrules import views

        line, form = shlex.join(["nodalrules", *command_line.get()]), self.flags.form
        outputs: list[Output] = []

        def output(shape: Shape) -> Output:
            made = views.output_of(result, "any" if narrowed else shape, line, self.inputs)
            made = replace(made, notes=[*made.notes, *notes])
            outputs.append(narrowed(made) if narrowed else made)
            return outputs[-1]

        if self.path:
            with replacing(self.path) as draft:
                self.writer.write(output(self.writer.shape), draft)
        with terminal.writing_out():
            if form in (Format.csv, Format.json):
                writer = views.writer_named(form)
                _to_standard_output(writer.write, output(writer.shape))
            elif form or always_print or self.flags.brief or not self.path:
                output("any")
                self._print(result, document)
        said = list(dict.fromkeys(problem for each in outputs for problem in each.notes))
        messages = self._messages(said)
        # What a file leaves out is told with its name, and is no remark on the results.
        of_file = [each for each in messages if self.path and each.code == "other-tables"]
        terminal.print_problems(each for each in messages if each not in of_file)
        if self.path:
            remarks = (f"{each.message} {each.fix}".rstrip() for each in of_file)
            terminal.print_status(" ".join([f"Wrote {self.path}.", *remarks]))

    def _print(self, result: Result, document: Callable[[], Document] | None) -> None:
        from nodalrules.cli.printing import print_document, print_finding
        from nodalrules.views import document_of

        if self.flags.brief:
            print_finding(document_of(result))
        else:
            print_document(document() if document else document_of(result), self.flags.verbose)

    def _messages(self, problems: Sequence[Problem]) -> list[Problem]:
        from nodalrules.views.messages import in_brief, worst_first

        if self.flags.verbose:
            return worst_first(problems)
        if self.flags.brief:
            return [each for each in worst_first(problems) if each.severity != "note"]
        return in_brief(problems)


def _to_standard_output(write: Callable[[Output, Path], None], output: Output) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write(output, path := Path(folder) / "output")
        sys.stdout.flush()
        if hasattr(sys.stdout, "buffer"):
            with path.open("rb") as file:
                shutil.copyfileobj(file, sys.stdout.buffer)
        else:
            # A notebook's stream, or a StringIO, takes only text.
            with path.open(encoding="utf-8", newline="") as text:
                shutil.copyfileobj(text, sys.stdout)
