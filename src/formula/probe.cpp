#include "formula/probe.hpp"

#include "formula/host_program.hpp"
#include "formula/survey.hpp"

namespace kinemesh {

std::vector<std::vector<double>> probe(const std::vector<Expression>& expressions, int states) {
  std::set<std::string> read;
  for (const Expression& expression : expressions) read.merge(expression.variables());
  read.erase("t");
  std::vector<double> arguments(read.size() * states);
  for (std::size_t n = 0; n < arguments.size(); ++n)
    arguments[n] = scattered(static_cast<int>(n * n % 1009), static_cast<int>(n % 4));
  std::vector<double> results(expressions.size() * states);
  HostProgram(expressions, {read.begin(), read.end()})
      .evaluate(0.37, states, arguments.data(), results.data());
  std::vector<std::vector<double>> values;
  for (auto first = results.begin(); first != results.end(); first += states)
    values.emplace_back(first, first + states);
  return values;
}

}  // namespace kinemesh
