"""The rules of docs/architecture.md, checked on the sources."""

import re
import unittest
from collections import Counter, defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = {
    path.relative_to(ROOT).as_posix(): re.sub(r"//.*", "", path.read_text())
    for folder in ("kernels", "src")
    for path in (ROOT / folder).rglob("*.[ch]pp")
}

# The first two are one layer: a reduction covers all ranks, and ranks exchange arrays.
LAYERS = [("kernels/core", "kernels/halo")]
LAYERS += [(f"kernels/{name}",) for name in "geometry formula linear monitor movers pde".split()]
LAYERS += [(f"src/{name}",) for name in "base ranks grid formula curvilinear problem".split()]
LAYERS += [(f"src/{name}",) for name in "linear monitor movers pde coupled driver api io".split()]
LAYERS += [("src/cli",), ("src/bindings",)]

KNOW_RANKS = (
    # The halo and the reductions.
    "kernels/core/",
    "kernels/halo/",
    "src/ranks/",
    # The coarse solve.
    "kernels/linear/multigrid",
    "src/linear/multigrid",
    # The result writer, and the state that it writes.
    "src/io/result/",
    "src/grid/checkpoint",
    "src/grid/sealed_state",
    # The fronts, which start the ranks and divide the mesh.
    "src/api/",
    "src/cli/",
    "src/io/case/",
    "src/problem/problem.hpp",
)


def layer_of(path):
    return next(n for n, folders in enumerate(LAYERS) if path.startswith(folders))


def files_with(pattern):
    return {path for path, code in SOURCES.items() if re.search(pattern, code)}


class Layout(unittest.TestCase):
    def test_a_folder_uses_only_those_before_it(self):
        for path, code in SOURCES.items():
            for header in re.findall(r'#include "(.*)"', code):
                for used in {header, f"src/{header}"} & SOURCES.keys():
                    self.assertLessEqual(layer_of(used), layer_of(path), f"{path} uses {used}")

    def test_no_folder_is_crowded(self):
        folder, count = Counter(Path(path).parent for path in SOURCES).most_common(1)[0]
        self.assertLessEqual(count, 42, folder)

    def test_only_kernels_include_kokkos(self):
        users = files_with(r"#include <Kokkos")
        self.assertEqual({path.split("/")[0] for path in users}, {"kernels"})

    def test_ranks_are_known_in_few_places(self):
        aware = files_with(r"\b(Ranks|Blocks|Partition|is_divided)\b|\branks\(\)")
        self.assertIn("kernels/halo/halo.cpp", aware)
        self.assertEqual({path for path in aware if not path.startswith(KNOW_RANKS)}, set())

    def test_no_method_is_told_apart_by_its_name(self):
        names = set(re.findall(r'\{"(\w+)", ', SOURCES["src/problem/methods.cpp"]))
        self.assertIn("mmpde", names)
        name = f'"({"|".join(names)})"'
        self.assertEqual(files_with(rf"[=!]=\s*{name}|{name}\s*[=!]="), set())

    def test_no_type_is_defined_twice(self):
        """The linker would silently give both the destructor of one."""
        homes = defaultdict(set)
        for path, code in SOURCES.items():
            scope = re.search(r"^namespace (kinemesh\S*)", code, re.MULTILINE)
            if path.endswith(".hpp") and scope:
                for name in re.findall(r"^(?:struct|class) (\w+) [{:]", code, re.MULTILINE):
                    homes[scope[1], name].add(Path(path).parent)
        self.assertIn(("kinemesh", "Extent"), homes)
        self.assertEqual({name for name, folders in homes.items() if len(folders) > 1}, set())
