"""The `righting` command."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class Requirement(StrEnum):
    RULES = "rules"
    RELIABILITY = "reliability"


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"righting {version('righting')}")
        raise typer.Exit


@app.callback()
def righting(
    _: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Check ships against stability rules, and say how reliable each verdict is."""


@contextmanager
def _working() -> Iterator[None]:
    """Announce compiling, and turn bad input into one message and exit status 2."""
    from righting.engine.compiled import on_first_compile
    from righting.engine.errors import InputError
    from righting.reports.formatting import printable

    def announce() -> None:
        print("Compiling the numerical kernels; later runs skip this.", file=sys.stderr, flush=True)

    try:
        with on_first_compile(announce):
            yield
    except InputError as error:
        print(f"error: {printable(str(error))}", file=sys.stderr)
        raise typer.Exit(2) from None


@app.command()
def check(
    ship: Annotated[Path, typer.Argument(metavar="SHIP", help="The ship file (TOML).")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON document.")] = False,
    require: Annotated[
        Requirement, typer.Option(help="With 'reliability', both verdicts set the exit status.")
    ] = Requirement.RULES,
) -> None:
    """Give both verdicts for every loading condition.

    Exit status: 0 all pass; 1 a rule fails or was not evaluated; 2 bad input.
    """
    from rich.console import Console

    from righting import api
    from righting.engine.verdict import Status, worst
    from righting.reports.json_report import check_as_json
    from righting.reports.terminal import check_as_text

    with _working():
        result = api.check(api.load_ship(ship))
    status = result.status
    if require is Requirement.RELIABILITY:
        status = worst([status, result.reliability_status])
    if as_json:
        print(check_as_json(result, status))
    else:
        Console(soft_wrap=True).print(check_as_text(result))
    raise typer.Exit(0 if status in (Status.PASS, Status.NOT_APPLICABLE) else 1)


def main() -> None:
    # Redirected on Windows, the streams use a code page that has no β.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    app(prog_name="righting")
