// Small cases that between them have every kind of term, wall and output beyond the basic form.
#pragma once

#include <string>
#include <vector>

#include "tests/case/cases.hpp"

namespace kinemesh::test {

inline const std::string every_term = R"toml(
[domain]
grid = ["0.5 + xi + 0.1*eta^2", "eta + 0.1*sin(3*xi)"]
nodes = [9, 8]
[define]
p = "u^2*(1 + x) + bed"
[fields.u]
capacity = "1 + v^2 + u_x^2/9"
flux = ["u*v_x - p_x/9", "v_y^2/9 - p_y/9"]
diffusion = [["0.5", "0.1*v"], ["0.1", "0.4 + u/9"]]
source = "u_y*v + u*v_xx/9 + v_xy/9 + bed_yy"
initial = "2 + x*y/4 + random()/999"
boundary = { gradient = "0.1*(v - u)", right = { flux = "u^4/99 - v/9" }, top = { value = "1 + v/2" } }
[fields.v]
storage = "v^2 + u*t"
flux = ["u/9", "v/9"]
diffusion = "1 + u/9"
source = "q"
initial = 2
boundary = { gradient = "(u - v)/9", bottom = { value = 2 } }
[fields.q]
capacity = 0
diffusion = "v"
source = "u_x*x - 0.1"
[fields.bed]
value = "sin(x*y)/9"
[time]
end = 0.002
tolerance = 1e-2
outputs = 1
stop = "at(u, 1, 0.5) + t > 99"
[output]
series = { mass = "integral(p)", peak = "maximum(p_x)" }
fields = ["p"]
points = 4
)toml";

inline const std::string two_conditions = R"toml(
[domain]
x = [0, 1]
y = [0, 1]
nodes = [8, 9]
[fields.psi]
capacity = 0
diffusion = 1
source = "w"
boundary = { value = 0, gradient = 0, top = { value = 0, gradient = 1 }, right = { value = 0 } }
[fields.w]
flux = ["psi_y*w", "-psi_x*w"]
diffusion = 0.1
boundary = { left = "none", bottom = "none", top = "none" }
)toml";

inline const std::string melting = R"toml(
[domain]
x = [0, 1]
y = [0, 1]
nodes = [9, 8]
periodic = ["y"]
speed = { right = "0.1 - H_x/9" }
[fields.H]
diffusion = "if(H > 1, 1, 0.1)"
source = "s"
initial = "2 - 1.9*x"
boundary = { flux = 0, left = { value = 2 } }
[fields.s]
flux = ["-s*H_x", "s/9"]
scheme = "upwind"
initial = "x"
[time]
end = 0.002
tolerance = 1e-2
outputs = 1
)toml";

inline std::vector<Problem> general_problems() {
  return {problem_of(every_term),
          problem_of(every_term, {"domain.symmetry=cylinder", "domain.speed.top=u_y/9"}),
          problem_of(two_conditions), problem_of(melting)};
}

}  // namespace kinemesh::test
