"""Writes the tables of what CPython does, which test/cpython.test.ts compares attrium with.

Run it as `python3 test/cpython/tabulate.py`. The tables are committed, so the tests need no Python.
"""

import functools
import itertools
import pathlib
import platform
import random
import re

calls = []


def note(call, result=None):
    calls.append(call)
    return result


HOOKS = {
    "get": lambda self, instance, owner: note("get", f"described for {owner.__name__}"),
    "set": lambda self, instance, value: note(f"set {value}"),
    "delete": lambda self, instance: note("delete"),
}


def descriptor(*hooks):
    return lambda: type("Descriptor", (), {f"__{hook}__": HOOKS[hook] for hook in hooks})()


def fail(instance):
    note("get")
    raise AttributeError("x")


def read(instance):
    return note("get", "computed")


KINDS = {
    "nothing": None,
    "class value": lambda: "class value",
    **{
        "+".join(hooks): descriptor(*hooks)
        for size in (1, 2, 3)
        for hooks in itertools.combinations(HOOKS, size)
    },
    "read-only property": lambda: property(read),
    "write-only property": lambda: property(None, lambda _, value: note(f"set {value}")),
    "full property": lambda: property(
        read, lambda _, value: note(f"set {value}"), lambda _: note("delete")
    ),
    "failing property": lambda: property(fail),
    "lazy": lambda: functools.cached_property(read),
    "method": lambda: lambda self: f"instance of {type(self).__name__}",
    "class method": lambda: classmethod(lambda cls: f"class {cls.__name__}"),
    "static method": lambda: staticmethod(lambda *args: f"{len(args)} arguments"),
}

ACTIONS = {
    "get": lambda instance: instance.x,
    "set": lambda instance: setattr(instance, "x", "assigned"),
    "delete": lambda instance: delattr(instance, "x"),
}


def outcome(action, instance):
    """The hooks that ran, and then the result."""
    calls.clear()
    try:
        result = ACTIONS[action](instance)
    except AttributeError:
        result = "AttributeError"
    if callable(result):
        result = result()
    elif type(result).__name__ == "Descriptor":
        result = "the descriptor"
    return " > ".join([*calls, result or "done"])


def lookups():
    yield "kind", "own value", "inherited", "missing hook", "action", "outcome", "next read"
    flag = ("no", "yes")
    for kind, own, inherited, hook, action in itertools.product(KINDS, flag, flag, flag, ACTIONS):
        members = {"x": KINDS[kind]()} if KINDS[kind] else {}
        if hook == "yes":
            members["__getattr__"] = lambda self, name: note("missing", "fallback")
        cls = type("Parent", (), members)
        if inherited == "yes":
            cls = type("Child", (cls,), {})
        instance = cls()
        if own == "yes":
            instance.__dict__["x"] = "own value"
        yield kind, own, inherited, hook, action, outcome(action, instance), outcome("get", instance)


def hierarchies():
    """One a row. `D:BC=DBCA` is a class, its bases and its order; `D:AB!AB` names a conflict."""
    rng = random.Random(1996)
    for _ in range(500):
        classes, row = {}, []
        for name in "ABCDEFGHIJ"[: rng.randint(4, 10)]:
            bases = rng.sample(sorted(classes), min(len(classes), rng.choice((0, 1, 1, 2, 2, 3, 4))))
            # Newest first is how people write bases, and it is refused less often.
            if rng.random() < 0.7:
                bases.sort(reverse=True)
            try:
                classes[name] = type(name, tuple(classes[base] for base in bases), {})
                result = "=" + "".join(cls.__name__ for cls in classes[name].__mro__[:-1])
            except TypeError as error:
                result = "!" + "".join(re.findall(r"\b[A-J]\b", str(error).split("bases")[1]))
            row.append(f"{name}:{''.join(bases)}{result}")
        yield row


for table in (lookups, hierarchies):
    source = f"# {platform.python_implementation()} {platform.python_version()}, by tabulate.py"
    lines = [source, *("\t".join(row) for row in table())]
    pathlib.Path(__file__).with_name(f"{table.__name__}.tsv").write_text("\n".join(lines) + "\n")
