"""What programs can rely on, in forms that can be compared between releases."""

import ast
import inspect
import pkgutil
from importlib import import_module
from importlib.util import find_spec
from typing import Literal, get_args, get_origin

import typer

from app.cli import cli

OFFERED = ["chargeslot", "app.cli", "app.api", "app.domain", "app.settings"]
OFFERED += ["app.planning.standalone"]


def route_facts(document):
    """What the routes offer, and what they demand. No schema's name plays a part."""
    offered, demanded = set(), set()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            offered |= {route, f"{route} named {operation['operationId']}"}
            offered.update(f"{route} for {role}" for role in operation.get("x-roles", []))
            given = operation.get("parameters", [])
            demanded.update((route, each["name"]) for each in given if each.get("required"))
            for part, top, sent in _parts(operation):
                for place, schema in _walk(document, top, f"{route} {part}"):
                    values = [schema["const"]] if "const" in schema else schema.get("enum", [])
                    offered |= {place, *(f"{place} = {value}" for value in values)}
                    demanded.update((place, name) for name in schema.get("required", []) if sent)
    return offered, demanded


def _parts(operation):
    """(name, schema, whether the client sends it)."""
    for each in operation.get("parameters", []):
        yield f"{each['in']} {each['name']}", each["schema"], True
    for media, each in operation.get("requestBody", {}).get("content", {}).items():
        yield f"body {media}", each["schema"], True
    for status, reply in operation["responses"].items():
        for media, each in reply.get("content", {}).items():
            yield f"{status} {media}" if status[0] == "2" else "error", each["schema"], False


def _walk(document, schema, place, within=()):
    yield place, schema
    if (name := schema.get("$ref")) and name not in within:
        found = document["components"]["schemas"][name.rpartition("/")[2]]
        yield from _walk(document, found, place, (*within, name))
    inner = [("", each) for word in ("anyOf", "oneOf", "allOf") for each in schema.get(word, [])]
    inner += [(f".{field}", each) for field, each in schema.get("properties", {}).items()]
    inner += [("[]", schema.get("items")), ("{}", schema.get("additionalProperties"))]
    for step, each in inner:
        if isinstance(each, dict):
            yield from _walk(document, each, place + step, within)


def commands(command=None, name="chargeslot"):
    """Each command's flags, arguments and choices, and which of them it requires."""
    command = command or typer.main.get_command(cli)
    offered, required = [], []
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        spellings = [*each.opts, *each.secondary_opts]
        if each in arguments:
            spellings = [f"argument {arguments.index(each) + 1}"]
        kind = each.type_descriptor.annotation
        choices = get_args(kind) if get_origin(kind) is Literal else ()
        offered += [*spellings, *(f"{spellings[0]}={choice}" for choice in choices)]
        required += spellings[:1] if each.required else []
    found = {name: {"offered": offered, "required": required}}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def python_names():
    """Each public name that the offered modules define, with its parameters if it has any."""
    found = {}
    for module in _offered_modules():
        defined = _defined_in(ast.parse(inspect.getsource(module)))
        for name in (*defined, *getattr(module, "__all__", [])):
            value = getattr(module, name)
            members = _members(value) if inspect.isclass(value) else []
            for path in (name, *(f"{name}.{member}" for member in members)):
                found[f"{module.__name__}:{path}"] = parameters(f"{module.__name__}:{path}")
    return found


def parameters(path):
    """[name, kind, required] for each. Raises if there is nothing at `module:name`."""
    module, _, names = path.partition(":")
    value = import_module(module)
    for name in names.split("."):
        if name in _fields(value):
            return None
        value = getattr(value, name)
    # The framework calls a route's function, and programs call the route.
    if inspect.isfunction(value) and module.startswith("app.api.routes."):
        return None
    if not (inspect.isroutine(value) or inspect.isclass(value) or hasattr(value, "__wrapped__")):
        return None
    try:
        listed = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [each.name, each.kind.name, each.default is each.empty and "VAR" not in each.kind.name]
        for each in listed
    ]


def _offered_modules():
    for module in map(import_module, filter(find_spec, OFFERED)):
        yield module
        inner = pkgutil.walk_packages(getattr(module, "__path__", []), f"{module.__name__}.")
        yield from (import_module(each.name) for each in inner)


def _defined_in(tree):
    names = []
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names += [each.id for each in ast.walk(target) if isinstance(each, ast.Name)]
    # A module's logger and type variables are its own business.
    return [name for name in names if name[0] != "_" and name != "logger" and len(name) > 1]


def _members(kind):
    ours = [each for each in kind.__mro__ if each.__module__.startswith(("app.", "chargeslot"))]
    return sorted({name for each in ours for name in vars(each) if name[0] != "_"})


def _fields(value):
    return getattr(value, "__dataclass_fields__", {}) if inspect.isclass(value) else {}
