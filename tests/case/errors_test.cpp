#include "cases.hpp"
#include "tests/support/catch.hpp"

namespace kinemesh::test {
namespace {

/// Lines to add to a case, and a part of the message that they cause.
using Faults = std::vector<std::pair<std::string, std::string>>;

void check_faults(const std::string& start, const Faults& faults) {
  for (const auto& [lines, message] : faults) {
    INFO(lines);
    CHECK_THAT(error_of(start + lines), StartsWith("case.toml:") && Contains(message));
  }
}

TEST_CASE("A broken formula gets its line and a caret") {
  CHECK(error_of(evolution + "flux = [\n0,\n'u + sqtr(x)']") ==
        "case.toml:10: fields.u.flux: unknown function \"sqtr\"; did you mean \"sqrt\"?\n"
        "    u + sqtr(x)\n"
        "        ^");
}

TEST_CASE("A misspelling gets the nearest valid word, before anything is missed") {
  check_faults(square,
               {{"ndoes = 5", ":4: domain.ndoes: unknown key; did you mean \"nodes\"?"},
                {"[feilds.u]\nvalue = 1", ":4: feilds: unknown table; did you mean \"fields\"?"},
                {"[fields.u]\nvalu = 1", "did you mean \"value\"?"},
                {"[time]\nned = 1", "did you mean \"end\"?"},
                {"[monitor]\ndensty = 1", "did you mean \"density\"?"},
                {"[monitor]\nkind = 'hesian'", "did you mean \"hessian\"?"},
                {"[mesh]\nboundary = 'slid'", "did you mean \"slide\"?"},
                {"[mesh]\nmethod = 'euler'\nsigma = 2", "choose from mmpde, fixed, stochastic"},
                {"[parameters]\na = 'widht'\nwidth = 1", "did you mean \"width\"?"}});
}

TEST_CASE("A file that cannot be read") {
  const Folder folder;
  CHECK_THROWS_WITH(read_case("none.toml", {}),
                    "none.toml: cannot read it: No such file or directory");
  CHECK_THROWS_WITH(read_case(".", {}), ".: cannot read it: Is a directory");
  check_faults("", {{"", "a case needs a [domain]"},
                    {std::string("\x89HDF\0", 5), "it is not text"},
                    {square, "a case needs a field"},
                    {square + "[mesh\n", ":4: "},
                    {square + "[[[mesh]\n", ":4: "},
                    {square + "[\n", ":4: "},
                    {square + "x = [0, 2]", ":4: "},
                    {square + "[fields.u]\nvalue = sin(x)", "formulas and words need quotes"},
                    {square + "[fields.u]\nfile = 'none.npy'", ":5: fields.u.file: none.npy: "}});
}

TEST_CASE("Faults in the domain") {
  check_faults("[domain]\n", {{"y = [0, 1]", "domain.x: missing"},
                              {"grid = 'wing.p2dfmt'", "wing.p2dfmt: cannot"}});
  check_faults("[domain]\ny = [0, 1]\n", {{"x = [1, 1]", ":3: domain.x: must increase"},
                                          {"x = 1", "expected a pair"},
                                          {"x = [0, 1, 2]", "expected 2 values, found 3"},
                                          {"x = [0, inf]", "must be finite, not inf"},
                                          {"x = [0, '0/0']", "must be finite, not nan"},
                                          {"x = [-1e308, 1e308]", "too large or too small"},
                                          {"x = [1e16, '1e16 + 2']", "nodes coincide"}});
  check_faults(square, {{"z = [1, 0]", "domain.z: must increase"},
                        {"periodic = 'x'", "expected a list of directions"},
                        {"symmetry = 'sphere'", "is for 1D only"},
                        {"nodes = 2", "must be at least 3, not 2"},
                        {"nodes = '41/2'", "must be a whole number, not 20.5"},
                        {"nodes = 1e10", "must be at most"},
                        {"nodes = 2000000000", "this machine has"},
                        {"nodes = true", "expected a number, found true"},
                        {"nodes = 2020-01-01", "no setting takes a date"},
                        {"nodes = 'x'", "may use only the parameters"}});
}

TEST_CASE("Faults in names") {
  check_faults(
      adaptation + "[parameters]\n",
      {{"a = 'a'", "it depends on itself: a -> a"},
       {"a = 'b'\nb = 'c'\nc = '2*b'", ":8: parameters.b: it depends on itself: b -> c -> b"},
       {"a = '1 ? 2'", ":7: parameters.a: unexpected character"},
       {"t = 1", "t is the time"},
       {"pi = 3", "pi is a constant"},
       {"sin = 1", "sin is a function"},
       {"u = 1", "u is a field"},
       {"u_x = 1", "u_x is a derivative of u"}});
  check_faults(square, {{"[fields.x]", "x is a coordinate"},
                        {"[fields.a-b]", "letters, digits and underscores"},
                        {"[fields.u_xy]\n[fields.u]", "its derivative u_xy is also a field"},
                        {"[fields]\nu = 'x'", "a table of its own"}});
}

TEST_CASE("Faults in fields") {
  check_faults(adaptation, {{"flux = [0, 0]", ":6: fields.u.flux: a field with a value"},
                            {"file = 'a.npy'", "give either value or file, not both"},
                            {"dataset = 'a'", "the field has no file"},
                            {"[fields.v]\nvalue = 'u'", "u is a field, but"},
                            {"[fields.v]\nvalue = 'z'", "there is no z"},
                            {"[fields.v]\ninitial = 1", "or the terms of an equation"}});
  check_faults(evolution, {{"flux = 'u'", "expected a pair"},
                           {"flux = ['u_xx', 0]", "u_xx is a second derivative of u, but"},
                           {"diffusion = 'u_xx'", "u_xx is a second derivative of u, but"},
                           {"diffusion = [1, '1 - 2']", "must be at least 0, not -1"},
                           {"boundary = 0", "expected a table, as in"},
                           {"boundary = { value = 0, flux = 0 }", "either value or flux"},
                           {"boundary = { lfet = { value = 0 } }", "did you mean \"left\"?"},
                           {"boundary.top = {}", "give a value, a gradient or a flux"},
                           {"[fields.v]", ":8: fields.v: an unknown needs initial or exact"}});
}

TEST_CASE("Faults in the monitor") {
  check_faults(adaptation + "[monitor]\n",
               {{"beta = 1", "must be at least 0 and below 1, not 1"},
                {"memory = -0.1", "must be at least 0 and below 1"},
                {"smoothing = [1, -1]", "must be at least 0"},
                {"alpha = 1\nbeta = 0.5", "give either beta or alpha"},
                {"kind = 'hessian'\nalpha = 1", "monitor.alpha: it has no effect"},
                {"kind = 'winslow'\ndensity = 1", "monitor.density: it has no effect"},
                {"density = 1\nbeta = 0.5", "monitor.beta: it has no effect"},
                {"density = 1\nindicator = 1", "monitor.indicator: it has no effect"},
                {"alpha = 1\nsafeguard = true", "monitor.safeguard: it lowers beta"},
                {"safeguard = 1", "expected true or false"},
                {"kind = 'density'", "monitor.density: missing"},
                {"density = 0", "must be positive"}});
}

TEST_CASE("Faults with a velocity method") {
  check_faults(adaptation + "[mesh]\nmethod = 'gcl'\n",
               {{"boundary = 'fixed'", R"("gcl" has only "slide"; in 2D, mmpde also has)"},
                {"weight = 'unifrom'", "did you mean \"uniform\"?"},
                {"reference = [1, 0]", "there is no [time]"},
                {"reference = 1\n[time]\nend = 1", "a formula for each direction"},
                {"reference = ['u', 0]\n[time]\nend = 1", "u is a field, but"},
                {"coarsening = 2", "no effect with the method \"gcl\""},
                {"[monitor]\nmemory = 0.2", "must be 0 with this method"},
                {"[monitor]\ngamma = 2", "no effect while monitor.ip is 0"},
                {"[monitor]\nip = 1\ngamma = 0", "must be positive"}});
  check_faults(square + "periodic = ['x']\n[monitor]\ndensity = 1\n",
               {{"[mesh]\nmethod = 'deformation'", "with a periodic direction these work: mmpde"}});
  check_faults(evolution + "[mesh]\nmethod = 'mfd'\n",
               {{"[monitor]\nip = 1", "in 2D the methods that"}});
}

TEST_CASE("Faults in three dimensions") {
  check_faults("[domain]\nx = [0, 1]\n", {{"z = [0, 1]", "needs a y too"}});
  check_faults(
      square + "z = [0, 1]\n",
      {{"nodes = [5, 5]", "expected 3 values, found 2"},
       {"nodes = 2097152", "this machine has"},
       {"periodic = ['z']", "no method has periodic directions in 3D"},
       {"[mesh]\nmethod = 'deformation'", "does not work in 3D; these do: gcl, levelset"},
       {"[fields.u]\ninitial = 1\n[time]\nend = 1", "equations are solved in 1D and 2D only"},
       {"[fields.u]\nvalue = 'u_z'", "may use only x, y, z, t"}});
  check_faults(adaptation, {{"[monitor]\ndensity = 'u_xz'", "there is no z"}});
}

TEST_CASE("Faults in the time and the mesh") {
  check_faults(adaptation + "[time]\n",
               {{"", ":6: time.end: missing"}, {"end = 0", "must be after the start"}});
  check_faults(adaptation + "[time]\nend = 1\n",
               {{"step = 0", "must be positive"},
                {"step = 1e-30", "too short"},
                {"step = 0.1\ntolerance = 0.1", "give either step or tolerance"},
                {"tolerance = 0", "must be above 0"},
                {"outputs = 0", "must be at least 1"},
                {"outputs = [0.5, 0.5]", "must ascend"},
                {"outputs = [2]", "is not between"}});
  check_faults(adaptation + "[mesh]\n", {{"coarsening = 40", "it leaves 2 x 2"},
                                         {"start = 'uniform'", "there is no [time]"},
                                         {"solver = 1", "expected one of multigrid, ilu"}});
}

TEST_CASE("Faults in one dimension") {
  const std::string line = "[domain]\nx = [0, 1]\n";
  const std::string heat = "[time]\nend = 1\n[fields.u]\ninitial = 'x'\n";
  check_faults(
      line, {{"nodes = [5, 5]", "expected 1 value, found 2; the domain is 1D"},
             {"periodic = ['y']", "unknown choice \"y\""},
             {"periodic = ['x']\nsymmetry = 'sphere'", "cannot be periodic"},
             {"symmetry = 'cylinder'\n" + heat + "boundary.left.value = 1", "x = 0 is the centre"},
             {"[fields.u]\nvalue = 'x'\n[mesh]\nmethod = 'mfe'", "needs [time] and an unknown"}});
  check_faults("[domain]\n", {{"x = [-1, 1]\nsymmetry = 'sphere'", "cannot begin at -1"}});
  check_faults(line + heat,
               {{"source = 'y'", "there is no y"},
                {"source = 'u_y'", "there is no y"},
                {"flux = ['u', 'u']", "the domain is 1D"},
                {"scheme = 'upwind'\n[mesh]\nmethod = 'mfd'", "try \"equidistribute\""},
                {"boundary.top.value = 0", "there is no such wall"},
                {"boundary.value = 'u_xx'", "u_xx is a second derivative of u, but"},
                {"[mesh]\nmethod = 'stochastic'", "does not work in 1D; these do: mfd, mfe"},
                {"[mesh]\nspring = 0", "mesh.spring: it has no effect with the method \"mfd\""},
                {"[mesh]\nsigma = -1", "must be between 0 and"},
                {"[output]\npoints = [0.5, 2]", "2 is not in the domain"}});
  check_faults(adaptation, {{"[mesh]\nmethod = 'equidistribute'", "does not work in 2D"},
                            {"[monitor]\nkind = 'curvature'", "is for 1D only"},
                            {"[output]\npoints = [5, 5, 5]", "output.points"}});
}

}  // namespace
}  // namespace kinemesh::test
