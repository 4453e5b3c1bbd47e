"""Splitting an expression at its min, max and abs.

Searches follow a margin downhill, and so see only the branch of a `min` that is least where they
stand. Given the branches as failure modes of their own, they see all of them.
"""

import ast
import itertools

MOST_BRANCHES = 64


def branches(text: str, least: bool) -> list[str]:
    """Expressions of which a valid one is the least, or else the greatest. At worst, itself."""
    try:
        found = [
            ast.unparse(n)
            for n in _split(ast.parse(" ".join(text.split()), mode="eval").body, least)
        ]
    except RecursionError:
        return [text]
    # Each branch repeats what surrounds it, and every call then pays for that.
    return found if sum(map(len, found)) <= 4 * len(text) + 1000 else [text]


def _is_positive(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, int | float) and node.value > 0


def _split(node: ast.expr, least: bool) -> list[ast.expr]:
    found: list[ast.expr] = [node]
    match node:
        case ast.Call(ast.Name(name), arguments) if name == ("min" if least else "max"):
            found = [branch for argument in arguments for branch in _split(argument, least)]
        case ast.Call(ast.Name("abs"), [inner]) if not least:
            found = [inner, ast.UnaryOp(ast.USub(), inner)]
        case ast.UnaryOp(ast.USub(), inner):
            found = [ast.UnaryOp(ast.USub(), branch) for branch in _split(inner, not least)]
        case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
            pairs = itertools.product(
                _split(left, least), _split(right, least == isinstance(op, ast.Add))
            )
            found = [ast.BinOp(first, op, second) for first, second in pairs]
        case ast.BinOp(left, ast.Mult() | ast.Div() as op, right) if _is_positive(right):
            found = [ast.BinOp(branch, op, right) for branch in _split(left, least)]
        case ast.BinOp(left, ast.Mult() as op, right) if _is_positive(left):
            found = [ast.BinOp(left, op, branch) for branch in _split(right, least)]
    return found if len(found) <= MOST_BRANCHES else [node]
