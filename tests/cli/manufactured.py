"""Formulas that can be differentiated, to make the source that gives a chosen solution."""


class Formula:
    """Its text, and a function that gives its derivative by a coordinate."""

    def __init__(self, text, slope=None):
        self.text = text
        self.slope = slope

    def d(self, coordinates):
        result = self
        for name in coordinates:
            result = result.slope(name) if result.slope else ZERO
        return result

    def __add__(self, other):
        other = formula(other)
        if self is ZERO or other is ZERO:
            return other if self is ZERO else self
        return Formula(f"({self.text} + {other.text})", lambda z: self.d(z) + other.d(z))

    def __mul__(self, other):
        other = formula(other)
        if self is ZERO or other is ZERO:
            return ZERO
        return Formula(f"{self.text}*{other.text}", lambda z: self.d(z) * other + self * other.d(z))

    def __neg__(self):
        return self * -1

    def __sub__(self, other):
        return self + -formula(other)

    def __rsub__(self, other):
        return -self + other

    def __pow__(self, power):
        return Formula(
            f"({self.text})^({power})", lambda z: power * self ** (power - 1) * self.d(z)
        )

    __radd__ = __add__
    __rmul__ = __mul__


ZERO = Formula("0")


def formula(value):
    if isinstance(value, Formula):
        return value
    return ZERO if value == 0 else Formula(f"({value})")


def coordinate(name):
    return Formula(name, lambda z: formula(int(z == name)))


def sin(a):
    return Formula(f"sin({a.text})", lambda z: cos(a) * a.d(z))


def cos(a):
    return Formula(f"cos({a.text})", lambda z: -sin(a) * a.d(z))


X, Y, T = (coordinate(name) for name in "xyt")


class Field:
    """A field as an equation reads it: by name for the case file, or as the chosen solution."""

    def __init__(self, name, solution=None):
        self.name = name
        self.solution = solution

    def __call__(self, by=""):
        if self.solution is not None:
            return self.solution.d(by)
        return Formula(f"{self.name}_{by}" if by else self.name)


def texts(value):
    if isinstance(value, list):
        return [texts(item) for item in value]
    return formula(value).text


def with_sources(equations, solutions, axes, power=0):
    """The [fields] of a case. equations(u, v, ...) gives each field's terms; x is a radius, and
    a cross-section grows with that power of it."""
    typed = equations(*(Field(name) for name in solutions))
    known = equations(*(Field(name, u) for name, u in solutions.items()))
    fields = {}
    for (name, u), keys, terms in zip(solutions.items(), typed, known, strict=True):
        diffusion = terms.get("diffusion", 0)
        if not isinstance(diffusion, list):
            diffusion = [[diffusion if a == b else 0 for b in axes] for a in axes]
        force = terms.get("capacity", 1) * formula(terms.get("storage", u)).d("t")
        for n, axis in enumerate(axes):
            flux = formula(terms.get("flux", [0, 0])[n])
            for entry, other in zip(diffusion[n], axes, strict=False):
                flux = flux - entry * u.d(other)
            force = force + flux.d(axis) + (power if axis == "x" else 0) * flux * X**-1
        stated = {key: texts(value) for key, value in keys.items()}
        for key in ("flux", "diffusion"):
            if isinstance(stated.get(key), list):
                stated[key] = [
                    row[: len(axes)] if key == "diffusion" else row for row in stated[key]
                ]
                stated[key] = stated[key][: len(axes)]
        source = keys.get("source", 0) + (force - terms.get("source", 0))
        fields[name] = {**stated, "source": source.text, "exact": u.text}
    return fields
