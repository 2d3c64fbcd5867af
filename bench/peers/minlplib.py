"""Reads the static subset of the language that the MINLPLib instances use, with Python's parser."""

import ast
import math
import operator
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from peers.algebra import Algebra, Expression, Problem, Variable
from peers.work import Work

DECLARATION = re.compile(r"(var|integer|binary) (\w+)(?: in \[(\S+), (\S+)\])?")
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


def parse(text: str) -> ast.expr:
    return ast.parse(text.strip().replace("^", "**"), mode="eval").body


def is_nonnegative(node: ast.expr, variables: Mapping[str, Variable]) -> bool:
    match node:
        case ast.Constant():
            return True
        case ast.Name(id=name):
            return variables[name].lower >= 0
        case ast.BinOp(left=left, op=ast.Pow()):
            return is_nonnegative(left, variables)
        case ast.BinOp(left=left, op=ast.Add() | ast.Mult() | ast.Div(), right=right):
            return is_nonnegative(left, variables) and is_nonnegative(right, variables)
    return False


def translate(
    root: ast.expr, variables: Mapping[str, Variable], names: Mapping[str, Expression], algebra: Algebra
) -> Expression:
    def value(node: ast.expr) -> Expression:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.Name(id=name):
                return names[name]
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return -value(operand)
            case ast.Call(func=ast.Name(id=function), args=[argument]):
                return algebra.call(function, value(argument))
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                base, exponent = value(left), value(right)
                if isinstance(exponent, float):
                    return algebra.power(base, exponent)
                return algebra.call("exp", exponent * algebra.call("log", base))
            case ast.BinOp(left=left, op=ast.Div(), right=right) if is_nonnegative(right, variables):
                return value(left) / algebra.positive(value(right))
            case ast.BinOp(left=left, op=op, right=right):
                return OPERATORS[type(op)](value(left), value(right))
        raise ValueError(f"cannot translate {ast.unparse(node)}")

    return value(root)


def formulate(work: Work) -> Problem:
    variables: dict[str, Variable] = {}
    rows: list[tuple[ast.expr, str, float]] = []
    goals: list[tuple[str, ast.expr]] = []
    for line in Path(work.source).read_text().splitlines():
        if declared := DECLARATION.fullmatch(line):
            kind, name, lower, upper = declared.groups()
            low, high = (0, 1) if kind == "binary" else (float(lower or "-inf"), float(upper or "inf"))
            variables[name] = Variable(low, high, integer=kind != "var")
        elif row := re.fullmatch(r"require \w+: (.*) (<=|>=|==) (\S+)", line):
            rows.append((parse(row[1]), row[2], float(row[3])))
        elif goal := re.fullmatch(r"(minimize|maximize) (.*)", line):
            goals.append((goal[1], parse(goal[2])))
        elif line and not line.startswith("//"):
            raise ValueError(f"cannot translate {line}")
    [(sense, objective)] = goals

    def build(point: Sequence[Expression], algebra: Algebra) -> Expression:
        names = dict(zip(variables, point, strict=True))
        for left, relation, right in rows:
            limits = (-math.inf if relation == "<=" else right, math.inf if relation == ">=" else right)
            algebra.require(translate(left, variables, names, algebra), *limits)
        return translate(objective, variables, names, algebra)

    return Problem(list(variables.values()), build, maximize=sense == "maximize")
