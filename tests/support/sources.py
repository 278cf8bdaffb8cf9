"""The project's own source, parsed, for the tests of its structure."""

import ast
from functools import cache

from support.paths import ROOT

PACKAGES = (ROOT / "springcad", ROOT / "freecad_workbench" / "springcad_freecad")


@cache
def modules():
    """The tree of each module, by its dotted name."""
    return {
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
            path.read_text(encoding="utf-8")
        )
        for package in PACKAGES
        for path in sorted(package.rglob("*.py"))
    }


def imports(module):
    """Every module that one imports, also inside a function or only for type checking."""
    for node in ast.walk(modules()[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in modules() else node.module for name in inner)


def calls(*names):
    """(module, call) wherever a function of one of these names is called."""
    for module, tree in modules().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in names:
                yield module, node
