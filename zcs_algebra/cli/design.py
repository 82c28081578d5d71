"""zcs design"""

import click

from ..constructions.designing import designed
from ..writing import write, writer_for
from ..writing.capacity import Outline
from .common import VERDICTS, Exit, json_option, option, output_option, progress_bar, show, zone_of_length, zone_or_full


@click.command("design")
@option("--flock", type=int, required=True, metavar="N", help="The number of sequences in each set.")
@option("--length", type=int, required=True, metavar="L", help="The length of each sequence.")
@option("--zone", parse=zone_or_full, required=True, metavar="Z|full", help="The width of the zone.")
@option("--q", type=int, metavar="Q", help="Use Q-th roots of unity. By default a small Q is chosen.")
@option("--size", type=int, metavar="M", help="The number of sets. By default as many as possible are built.")
@output_option
@json_option
def command(
    flock: int, length: int, zone: int | str, q: int | None, size: int | None, output: str | None, as_json: bool
) -> Exit:
    """Build a set with the length and zone that you need.

    Known constructions are combined to give as many sets as possible, and the result is verified. The answer
    UNKNOWN means only that no recipe is known; `zcs search` can settle a small case.

    \b
    Examples:
      zcs design --flock 4 --length 12 --zone 4 --q 2 -o set.txt
      zcs design --flock 4 --length 6 --zone 4 --size 7
    """

    def check_format(M: int, N: int, L: int, alphabet: int) -> None:
        if output is not None:
            writer_for(output, Outline(M, N, L, alphabet))

    if output is not None:
        writer_for(output)
    with progress_bar("designing") as progress:
        result = designed(flock, length, zone_of_length(zone, length), q, size, progress, check_format)
    if output is not None and result.codes is not None:
        write(result.codes, output)
    show(result.to_dict(), str(result), as_json)
    return VERDICTS[result.verdict]
