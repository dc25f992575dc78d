"""Stateful FBAE with environments, as a student might write it. The last few lines are all that grading needs.

    rungs grade --stage stateful --send json -- python3 examples/subjects/interpreter.py
"""
import json
import operator
import sys


class Stuck(Exception):
    pass


class Cell:
    def __init__(self, content):
        self.content = content


class Closure:
    def __init__(self, parameter, body, env):
        self.parameter, self.body, self.env = parameter, body, env


def need(kind, value):
    if type(value) is not kind:
        raise Stuck
    return value


def tagged(tag, value):
    if need(tuple, value)[0] != tag:
        raise Stuck
    return value


def equal(a, b):
    if type(a) is tuple and type(b) is tuple:
        return a[0] == b[0] and all(map(equal, a[1:], b[1:]))
    return type(a) is type(b) and type(a) is not Closure and a == b


def unfold(f):
    return evaluate(f.body, {**f.env, f.parameter: lambda: unfold(f)})


ON_NUMBERS = {
    "Plus": operator.add, "Minus": operator.sub, "Mult": operator.mul, "Div": operator.floordiv, "Exp": operator.pow,
    "Lt": operator.lt, "Leq": operator.le, "Gt": operator.gt, "Geq": operator.ge,
}


def evaluate(term, env):
    """An environment maps a name to a function that gives its value, so that `fix` can put its unfolding off."""
    tag, *parts = term
    if tag in ("Num", "Boolean"):
        return parts[0]
    if tag == "Id":
        return env[parts[0]]()
    if tag == "Lambda":
        return Closure(parts[0], parts[-1], env)
    if tag == "If":
        return evaluate(parts[1] if need(bool, evaluate(parts[0], env)) else parts[2], env)
    if tag == "Bind":
        bound = evaluate(parts[1], env)
        return evaluate(parts[2], {**env, parts[0]: lambda: bound})

    values = [evaluate(part, env) for part in parts]
    a, b = (values + [None, None])[:2]
    if tag in ON_NUMBERS:
        result = ON_NUMBERS[tag](need(int, a), need(int, b))
        if result < 0:
            raise Stuck
        return result
    if tag == "App":
        return evaluate(need(Closure, a).body, {**a.env, a.parameter: lambda: b})
    if tag == "Set":
        need(Cell, a).content = b
        return a
    if tag in ("Pair", "Cons", "Nil", "Skip"):
        return (tag, *values)
    return {
        "And": lambda: need(bool, a) & need(bool, b),
        "Or": lambda: need(bool, a) | need(bool, b),
        "Not": lambda: not need(bool, a),
        "IsZero": lambda: need(int, a) == 0,
        "Eq": lambda: equal(a, b),
        "Neq": lambda: not equal(a, b),
        "Fix": lambda: unfold(need(Closure, a)),
        "Fst": lambda: tagged("Pair", a)[1],
        "Snd": lambda: tagged("Pair", a)[2],
        "Head": lambda: tagged("Cons", a)[1],
        "Tail": lambda: tagged("Cons", a)[2],
        "Seq": lambda: b,
        "New": lambda: Cell(a),
        "Deref": lambda: need(Cell, a).content,
        "Bang": lambda: need(None, a),
    }[tag]()


for line in sys.stdin:
    try:
        value = evaluate(json.loads(line), {})
        print({Closure: "function", Cell: "location"}.get(type(value), value))
    except (Stuck, KeyError, ZeroDivisionError):
        print("error")
