"""The public names and signatures are those of public_api.txt. A line may be added there, but never changed."""

import difflib
import inspect
from pathlib import Path

import collato
import collato.sqlalchemy

SNAPSHOT = Path(__file__).with_name("public_api.txt")


def signature(function):
    parameters = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(parameters)).replace("collato._connection.", "")


def is_ours(kind):
    return kind.__module__.startswith("collato")


def describe_class(name, kind):
    bases = [base.__name__ for base in kind.__mro__[1:-1] if base.__name__ in collato.__all__
             and base.__module__ != "collato._native" or issubclass(base, Exception)]
    yield f"class {name}({', '.join(bases)})"
    members = {member: value for base in reversed(kind.__mro__) if is_ours(base)
               for member, value in {**inspect.get_annotations(base), **vars(base)}.items()}
    for member, value in sorted(members.items()):
        value = getattr(value, "__func__", value)
        if member.startswith("_") and not (member in ("__init__", "__new__") and inspect.isfunction(value)):
            continue
        yield f"{name}.{member}{signature(value) if inspect.isroutine(value) else ''}"


def public_api():
    for module in (collato, collato.sqlalchemy):
        for short in sorted(module.__all__):
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            if inspect.isclass(value) and is_ours(value) and short != "CollatoDialect":
                yield from describe_class(name, value)
            else:
                yield name + (signature(value) if inspect.isfunction(value) else "")


def test_the_public_api_is_that_of_the_snapshot():
    changes = list(difflib.unified_diff(SNAPSHOT.read_text().splitlines(), list(public_api()), n=0, lineterm=""))
    assert not changes, "\n".join([*changes, f"If that is meant, run this file with Python to renew {SNAPSHOT.name}."])


if __name__ == "__main__":
    SNAPSHOT.write_text("".join(f"{line}\n" for line in public_api()))
