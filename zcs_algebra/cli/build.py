"""zcs build"""

from typing import Any

import click

from ..constructions.catalogue import built, catalogue, formula_of
from ..correlation.verification import verify
from ..errors import InputError, check_entries, naming
from ..formulas.case import case_of
from ..formulas.formula import Formula, operation_of, program_of
from ..reading import read
from ..writing import write, writer_for
from ..writing.capacity import Outline, outline_of
from .common import (
    Exit,
    any_given,
    assignments,
    columns,
    json_option,
    output_option,
    progress_bar,
    reading_options,
    show,
    show_report,
    warn,
)


@click.command("build")
@click.argument("name", required=False, metavar="[NAME|FILE.toml]")
@click.argument("parameters", nargs=-1, metavar="[name=value]...")
@click.option(
    "--from", "sources", metavar="SEED", multiple=True, help="A file with a seed. Repeat for each seed, in order."
)
@output_option
@click.option("--formula", "as_formula", is_flag=True, help="Print the formula file, as a start for your own.")
@reading_options
@json_option
def command(
    name: str | None,
    parameters: tuple[str, ...],
    sources: tuple[str, ...],
    output: str | None,
    as_formula: bool,
    as_json: bool,
    **reading: Any,
) -> Exit:
    """Build a set from a construction, and verify it.

    Give a formula file, or a NAME from the catalogue. With neither, the catalogue is listed. Free coefficients are 0
    unless you give them. The options for reading a file, such as --q, apply to the seeds after --from.

    \b
    Examples:
      zcs build egbf -o table1.tex
      zcs build golay m=5 q=4 'beta[2]=1'
      zcs build butson H=sylvester4 U=paley12
      zcs build turyn --from golay10.txt --from pair18.txt
      zcs build ccc --formula > mine.toml
    """
    if (name is None or as_formula) and (parameters or sources or output is not None):
        raise InputError(
            "parameters, --from and -o go with a NAME, and not with --formula, which prints to standard output"
        )
    if not sources and any_given(reading):
        raise InputError("the options for reading a set go with --from; a parameter is given as name=value")
    if name is None:
        if as_formula:
            raise InputError("--formula needs the NAME of a construction")
        return _list(as_json)
    if as_formula:
        return _print_formula(name, as_json)
    return _build(name, parameters, sources, output, as_json, reading)


def _print_formula(name: str, as_json: bool) -> Exit:
    text = str(formula_of(name))
    show({"formula": text}, text.rstrip("\n"), as_json)
    return Exit.HOLDS


def _build(
    name: str,
    parameters: tuple[str, ...],
    sources: tuple[str, ...],
    output: str | None,
    as_json: bool,
    reading: dict[str, Any],
) -> Exit:
    formula = formula_of(name)
    if len(sources) == 1:  # as in --from a.txt b.txt
        sources += tuple(word for word in parameters if "=" not in word)
        parameters = tuple(word for word in parameters if "=" in word)
    values = assignments(parameters)
    if output is not None:
        writer_for(output, None if sources else _outline(formula, values))
    ragged = {seed.number for seed in operation.seeds if seed.lengths} if (operation := operation_of(formula)) else ()
    padded: dict[str, Any] = {**reading, "pad": True}
    seeds = [read(source, **(padded if number in ragged else reading)) for number, source in enumerate(sources, 1)]
    warn(f"{source}: {doubt}" for source, codes in zip(sources, seeds, strict=True) for doubt in codes.doubts)
    with progress_bar("building") as progress:
        codes, zone, shape = built(formula, values, progress, seeds=seeds)
        if output is not None:  # What seeds give is known only now, but verifying takes longer than building.
            writer_for(output, outline_of(codes))
        kind = (operation_of(formula) or program_of(formula)).kind
        report = verify(codes, zone, as_=kind.name, shape=shape, hints=False, progress=progress)
    if output is not None:
        write(codes, output)
    return show_report(report, as_json)


def _outline(formula: Formula, values: dict[str, Any]) -> Outline | None:
    if operation_of(formula) or program_of(formula).seeds:
        return None
    with naming(formula.name):
        case = case_of(formula, values)
        check_entries(case.M * case.N * case.L)
    return Outline(case.M, case.N, case.L, case.q)


def _list(as_json: bool) -> Exit:
    entries, rows = [], [("name", "(M, N, L, Z)", "parameters")]
    for name, formula in catalogue().items():
        program = program_of(formula)
        sizes = [
            program.definitions[key].text.replace(" ", "") if key in program.definitions else key for key in "MNLZ"
        ]
        parameters = ["q", *program.parameters]
        entries.append({"name": name, "title": program.title, "parameters": parameters, "free": list(program.free)})
        rows.append((name, f"({', '.join(sizes)})", " ".join(parameters)))
    operations, on_seeds = [], [("on seeds", "(M, N, L, Z)", "")]
    for name, formula in catalogue(on_seeds=True).items():
        if operation := operation_of(formula):
            sizes = [tree.text.replace(" ", "") for tree in operation.sizes.values()]
            operations.append({"name": name, "title": operation.title, "seeds": list(map(str, operation.seeds))})
            on_seeds.append((name, f"({', '.join(sizes)})", ""))
    text = "\n\n".join([_titled(rows, entries), _titled(on_seeds, operations)])
    show({"catalogue": entries, "on_seeds": operations}, text, as_json)
    return Exit.HOLDS


def _titled(rows: list[tuple[str, str, str]], entries: list[Any]) -> str:
    heading, *lines = columns(rows).split("\n")
    return "\n".join([heading, *(f"{line}\n    {entry['title']}" for line, entry in zip(lines, entries, strict=True))])
