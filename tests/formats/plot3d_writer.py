"""Plot3D files, laid out as the Fortran statements of NASA's description write them."""

import itertools
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Variant:
    real: str = "text"  # or a NumPy type
    marker: int = 0  # the bytes of the length round each record
    multi_block: bool = True

    def record(self, *arrays):
        if self.real == "text":
            numbers = [repr(value) for array in arrays for value in np.ravel(array).tolist()]
            lines = [" ".join(numbers[n : n + 4]) + "\n" for n in range(0, len(numbers), 4)]
            return "".join(lines).encode()
        order = self.real[0]
        content = b"".join(
            array.astype(self.real if array.dtype.kind == "f" else order + "i4").tobytes()
            for array in map(np.asarray, arrays)
        )
        length = np.array(len(content), f"{order}i{self.marker}").tobytes() if self.marker else b""
        return length + content + length

    def file(self, headers, blocks):
        count = self.record([len(blocks)]) if self.multi_block else b""
        return count + self.record(*headers) + b"".join(self.record(*block) for block in blocks)

    def grid(self, *blocks):
        """Each block lists its coordinates, and perhaps iblank, as arrays [k, j, i] or [j, i]."""
        return self.file([block[0].shape[::-1] for block in blocks], blocks)

    def function(self, *blocks):
        return self.file([(*block[0].shape[::-1], len(block)) for block in blocks], blocks)


VARIANTS = [
    Variant(real, marker, multi_block)
    for real, marker, multi_block in itertools.product(
        ["text", "<f4", "<f8", ">f4", ">f8"], [0, 4, 8], [True, False]
    )
    if real != "text" or marker == 0
]
