"""The public names and signatures of the installed Inkbench, as JSON.

Run it once in a checkout of each release: ``python surface.py > RELEASE/surface.json``.
"""

import inspect
import json
import pkgutil
from importlib import import_module

import typer

PLAIN = (type(None), bool, int, float, str)


def parameters(function):
    """Each parameter's name and kind, and its default where that is a plain value."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, default_of(p)] for p in found]


def default_of(parameter):
    if parameter.default is parameter.empty:
        return "required"
    return repr(parameter.default) if isinstance(parameter.default, PLAIN) else "optional"


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("ink")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    return sorted(name for name in names if not name.startswith(("_", "set_")))


def packages():
    for root in map(import_module, ("inkbench", "inkwidgets")):
        yield root
        for module in pkgutil.walk_packages(root.__path__, f"{root.__name__}."):
            if "._" not in module.name:
                yield import_module(module.name)


def signature_of(thing):
    return parameters(thing) if callable(thing) else []


def surface():
    modules, names = [], {}
    for package in packages():
        modules.append(package.__name__)
        for name in getattr(package, "__all__", ()):
            thing, path = getattr(package, name), f"{package.__name__}:{name}"
            names[path] = signature_of(thing)
            for member in members(thing) if inspect.isclass(thing) else ():
                names[f"{path}.{member}"] = signature_of(getattr(thing, member, None))
    return {"modules": modules, "names": names, "options": options()}


def options():
    commands = typer.main.get_command(import_module("inkbench.cli").build_app()).commands
    return {
        name: sorted(flag for option in command.params for flag in option.opts if flag[0] == "-")
        for name, command in commands.items()
    }


if __name__ == "__main__":
    print(json.dumps(surface()).replace(']], "', ']],\n"'))
