"""LS-DYNA's parameters: names that stand for numbers, and the expressions that define some."""

import ast
import math
import operator
from collections.abc import Callable, Iterable
from typing import Any

from .dyna_cards import split
from .text import decode, real

# Past this, an expression is not evaluated.
LONGEST_EXPRESSION = 1000
OPERATORS: dict[type, Callable[..., float]] = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}
OPERATORS |= {ast.Div: operator.truediv, ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos}
FUNCTIONS: dict[str, Any] = {"ABS": abs, "MIN": min, "MAX": max, "INT": math.trunc, "FLOAT": float}
FUNCTIONS |= {name.upper(): getattr(math, name) for name in ("sin", "cos", "tan", "atan", "sqrt", "exp", "log")}


class Parameters:
    def __init__(self) -> None:
        self.values: dict[str, float] = {}
        self.mutable: set[str] = set()

    def define(self, keyword: str, lines: Iterable[bytes], width: int) -> list[str]:
        """Gives the names that it defined. The first definition stands, unless it is mutable or the next is local."""
        entries: list[list[bytes]] = []
        for line in filter(None, lines):
            if "EXPRESSION" not in keyword:
                words = split(line, [width] * 8)
                entries += map(list, zip(words[::2], words[1::2], strict=True))
            elif line[:width].strip() or not entries:
                entries.append(line.split(b",", 1) if b"," in line[: width + 1] else [line[:width], line[width:]])
            else:
                entries[-1][1] += line.strip()
        defined = []
        for label, text in entries:
            form, name = decode(label.strip()[:1]).upper(), decode(label.strip()[1:]).strip().upper()
            if form not in ("R", "I") or name in self.values and name not in self.mutable and "LOCAL" not in keyword:
                continue
            try:
                value = self.evaluate(text) if "EXPRESSION" in keyword or b"&" in text else real(text)
                self.values[name] = int(value) if form == "I" else float(value)
            except (ValueError, SyntaxError, TypeError, KeyError, ArithmeticError, RecursionError):
                # Only a use of it in the mesh is refused.
                self.values.pop(name, None)
            self.mutable |= {name} if "MUTABLE" in keyword else set()
            defined.append(name)
        return defined

    def evaluate(self, text: bytes) -> float:
        def value(node: ast.expr) -> float:
            match node:
                case ast.Constant(value=int(number) | float(number)):
                    return number
                case ast.Name(id=name):
                    return self.values[name] if name != "PI" or name in self.values else math.pi
                case ast.UnaryOp(op=op, operand=operand):
                    return OPERATORS[type(op)](value(operand))
                case ast.BinOp(left=left, op=op, right=right):
                    a, b = value(left), value(right)
                    result = OPERATORS[type(op)](a, b)
                    # Whole numbers stay whole, as in Fortran.
                    return math.trunc(float(result)) if isinstance(a, int) and isinstance(b, int) else result
                case ast.Call(func=ast.Name(id=name), args=arguments):
                    return FUNCTIONS[name](*map(value, arguments))  # type: ignore[no-any-return,unused-ignore]
            raise ValueError("not an expression")

        if len(text) > LONGEST_EXPRESSION:
            raise ValueError("too long")
        return value(ast.parse(decode(text).upper().replace("&", "").strip(), mode="eval").body)

    def filled(self, line: bytes, widths: list[int], strictly: bool = True) -> list[bytes]:
        """The fields of a line, with each &NAME or -&NAME as its number."""
        words = split(line, widths)
        for place, word in enumerate(words if b"&" in line else []):
            sign, mark, name = decode(word).strip().upper().partition("&")
            if mark and name in self.values and sign in ("", "-"):
                words[place] = repr(-self.values[name] if sign else self.values[name]).encode()
            elif mark and strictly:
                raise ValueError(f"parameter {name} is not defined before this, or its expression is not understood")
        return words
