"""Sampled fields, from files that NumPy itself wrote."""

import itertools

import numpy as np
from support import CommandTest

# On a fixed mesh with a node for each sample, the saved field is the array.
DOMAIN = """
[domain]
x = [0, 4]
y = [0, 2]
nodes = [5, 3]

[mesh]
method = "fixed"
"""
COUNTS = np.arange(15).reshape(3, 5)
TYPES = ["?", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "longdouble"]


def field(name, file, dataset=None):
    text = f'[fields.{name}]\nfile = "{file}"\n'
    return text + (f'dataset = "{dataset}"\n' if dataset else "")


def samples_of(dtype):
    """Values that use the type's sign, its highest byte and its fraction."""
    if dtype.kind == "b":
        return COUNTS % 3 == 0
    if dtype.kind == "f":
        return (COUNTS - 7) / 3
    limits = np.iinfo(dtype)
    return limits.min + COUNTS.astype(object) * ((limits.max - limits.min) // 14)


def every_kind_of_array():
    arrays = {}
    for code, byte_order, layout in itertools.product(TYPES, "<>", "CF"):
        dtype = np.dtype(code).newbyteorder(byte_order)
        name = f"{dtype.name}_{'big' if byte_order == '>' else 'little'}_{layout}"
        arrays[name] = np.array(samples_of(dtype), dtype=dtype, order=layout)
    return arrays


class GoodFiles(CommandTest):
    def assert_read(self, arrays, field_for):
        """Reads a few arrays a run, as a case may hold only so many fields."""
        names = list(arrays)
        for batch in (names[first : first + 4] for first in range(0, len(names), 4)):
            self.run_case(DOMAIN + "".join(map(field_for, batch)))
            for name, values in self.read_result().fields.items():
                expected = arrays[name].astype(float)
                rounding = 1e-13 * abs(expected).max()
                np.testing.assert_allclose(values[-1], expected, 0, rounding, err_msg=name)

    def test_npy(self):
        arrays = every_kind_of_array()
        for name, array in arrays.items():
            np.save(self.directory / name, array)
        self.assert_read(arrays, lambda name: field(name, f"{name}.npy"))

    def test_npz(self):
        arrays = every_kind_of_array()
        for save in [np.savez, np.savez_compressed]:
            save(self.directory / "a.npz", **arrays)
            self.assert_read(arrays, lambda name: field(name, "a.npz", name))

    def test_later_format_versions(self):
        for version in [(2, 0), (3, 0)]:
            with (self.directory / "a.npy").open("wb") as file:
                np.lib.format.write_array(file, COUNTS, version)
            self.assert_read({"h": COUNTS}, lambda name: field(name, "a.npy"))

    def test_the_only_2d_array_needs_no_name(self):
        np.savez(self.directory / "a.npz", longitude=np.arange(5), topo=COUNTS[None])
        self.assert_read({"h": COUNTS}, lambda name: field(name, "a.npz"))


class BadFiles(CommandTest):
    def assert_unreadable(self, file, *phrases, dataset=None):
        case = self.write_case(DOMAIN + field("h", file, dataset))
        self.assert_refused(["run", case], file, *phrases)

    def test_unusable_arrays(self):
        for array, phrase in [
            (COUNTS.astype(complex), "complex"),
            (COUNTS.astype(str), "text"),
            (COUNTS.astype(object), "objects"),
            (np.zeros((3, 5), dtype=[("shape", "f8")]), "structured"),
            (np.arange(5), "2D"),
            (np.zeros((2, 3, 5)), "(2, 3, 5)"),
        ]:
            with self.subTest(phrase):
                np.save(self.directory / "a.npy", array)
                self.assert_unreadable("a.npy", phrase)

    def test_truncated(self):
        for name, save in [("a.npy", np.save), ("a.npz", np.savez), ("a.npz", np.savez_compressed)]:
            save(self.directory / name, COUNTS)
            whole = self.files()[name]
            for length in [7, 40, len(whole) - 1]:
                with self.subTest(save.__name__, length=length):
                    (self.directory / name).write_bytes(whole[:length])
                    self.assert_unreadable(name, "cut short")

    def test_a_changed_byte_in_an_archive(self):
        np.savez(self.directory / "a.npz", COUNTS)
        changed = self.files()["a.npz"].replace(COUNTS.tobytes(), (COUNTS + 1).tobytes())
        (self.directory / "a.npz").write_bytes(changed)
        self.assert_unreadable("a.npz", "damaged")

    def test_the_choice_of_array(self):
        np.savez(self.directory / "a.npz", topo=COUNTS, depth=COUNTS)
        self.assert_unreadable("a.npz", "several", "topo, depth")
        self.assert_unreadable("a.npz", "'tpoo'", "topo", dataset="tpoo")

    def test_other_files(self):
        self.assert_unreadable("absent.npy", "No such file")
        (self.directory / "a.npy").write_bytes(bytes(range(100)))
        self.assert_unreadable("a.npy", "its format is none of")
