"""Every name, argument, option and JSON key that has been released keeps working."""

import inspect
import shlex
import shutil
import tomllib
from functools import reduce
from pathlib import Path

import pytest

import zcs_algebra
from zcs_algebra import kernel, tactics
from zcs_algebra.cli import zcs

HERE = Path(__file__).parent
PINNED = tomllib.loads((HERE / "public_interface.toml").read_text(encoding="utf-8"))


def named(path):
    return reduce(getattr, path.split("."), zcs_algebra)


def test_every_public_name_is_pinned_and_still_public():
    public = {*zcs_algebra.__all__}
    public |= {f"{module.__name__.split('.')[1]}.{name}" for module in (kernel, tactics) for name in module.__all__}
    assert public == {path for path in PINNED["calls"] if inspect.ismodule(named(path.rpartition(".")[0] or "kernel"))}


@pytest.mark.parametrize(("path", "words"), [item for item in PINNED["calls"].items() if item[1]])
def test_a_released_call_still_binds(path, words):
    parameters = inspect.signature(named(path)).parameters
    now = [one for name, one in parameters.items() if name not in ("self", "cls") and not name.startswith("_")]
    for place, word in enumerate(words.split()):
        name = word.strip("/:*=")
        if word.startswith("*"):
            kind = inspect.Parameter.VAR_KEYWORD if word.startswith("**") else inspect.Parameter.VAR_POSITIONAL
            assert kind in [one.kind for one in now]
            continue
        parameter = parameters[name] if word.startswith(":") else now[place]
        assert word.startswith("/") or (parameter.name == name and parameter.kind != parameter.POSITIONAL_ONLY)
        assert word.startswith(":") or parameter.kind != parameter.KEYWORD_ONLY
        assert not word.endswith("=") or parameter.default is not parameter.empty
    required = [one for one in now if one.default is one.empty and "*" not in str(one)[:1]]
    assert len(required) <= sum(not word.endswith("=") and word[0] != "*" for word in words.split())


@pytest.mark.parametrize(("path", "names"), PINNED["attributes"].items())
def test_a_class_keeps_its_attributes(path, names):
    assert set(names.split()) <= {*dir(named(path)), *getattr(named(path), "__dataclass_fields__", ())}


@pytest.mark.parametrize(("command", "options"), PINNED["options"].items())
def test_a_command_keeps_its_options(command, options):
    assert set(options.split()) <= {option for one in zcs.commands[command].params for option in one.opts}


def keys(data, prefix=""):
    for key, value in data.items():
        yield prefix + key
        inner = value[0] if isinstance(value, list) and value else value
        if isinstance(inner, dict):
            yield from keys(inner, f"{prefix}{key}.")


@pytest.mark.parametrize("line", PINNED["json"])
@pytest.mark.usefixtures("one_row_of_table_2")
def test_no_key_is_lost(cli, tmp_path, line):
    shutil.copytree(HERE.parent / "examples", tmp_path / "examples")
    assert set(PINNED["json"][line].split()) <= set(keys(cli(*shlex.split(line), "--json").json))
