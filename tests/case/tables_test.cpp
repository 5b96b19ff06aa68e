// The tables of methods, monitors and terms, and what the case reader makes of them.
#include "base/table.hpp"
#include "io/case/mesh_keys.hpp"
#include "tests/support/catch.hpp"

using namespace kinemesh;

TEST_CASE("Each row of a method is complete, and is the one that its name finds") {
  for (const MethodInfo& method : methods()) {
    CAPTURE(method.name, method.traits);
    CHECK(method.is_coupled() == method.form.has_value());
    for (const std::string& key : words_in(method.keys))
      CHECK_NOTHROW(row_named(case_file::mesh_keys(), key, "key"));
    for (const int dimensions : {1, 2, 3}) {
      if (method.works_in(dimensions)) CHECK(&method_named(method.name, dimensions) == &method);
    }
  }
  CHECK_THROWS_WITH(method_named("mmpd", 2), Contains(R"(did you mean "mmpde")"));
}

TEST_CASE("The terms in one role add up, and name all their origins") {
  const Expression u = Expression::variable("u");
  Terms terms;
  terms.add(Role::source, 0, {0, "unset"});
  terms.add(Role::flux, 1, {u * u, "flux"});
  CHECK_FALSE(terms.has(Role::source));
  terms.add(Role::source, 0, {2 * u, "growth"});
  terms.add(Role::source, 0, {-5 * u, "decay"});
  CHECK(terms.source().expression.derivative("u").constant() == -3);
  CHECK(terms.source().origin == "growth with decay");
  CHECK(terms.flux(0).expression.constant() == 0);
  CHECK(terms.reads(Role::flux, "u"));
  CHECK_FALSE(terms.reads(Role::diffusion, "u"));

  terms.replace(Role::source, 0, 7);
  CHECK(terms.source().expression.constant() == 7);
  CHECK(terms.flux(1).origin == "flux");
}
