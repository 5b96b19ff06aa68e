// Runs a compiled formula for one set of arguments, on the host or within a kernel.
#pragma once

#include <type_traits>

#include "kernels/formula/enclosure.hpp"

namespace kinemesh {

/// The instructions of one expression. They read x and y as the mesh, the time, and fields.
struct ScalarCode {
  const Instruction* instructions = nullptr;
  int length = 0;
};

struct NoFields {
  KINEMESH_FUNCTION double operator()(int /*field*/) const { return 0; }
};

/// Number is double or Enclosure. field(c) gives a double or a Number, and seen(n, value) is told
/// the result of each instruction.
template <class Number, class Fields, class Seen>
KINEMESH_FUNCTION Number run(ScalarCode code, Number x, Number y, Number time, const Fields& field,
                             const Seen& seen) {
  constexpr bool encloses = std::is_same_v<Number, Enclosure>;
  Number registers[register_count];
  registers[0] = 0;  // else nvcc takes the capture below for a read of unset values
  const auto read = [&](const Operand& operand) -> Number {
    const Place place = operand.place;
    if (place.store == Store::registers) return registers[place.index];
    if (place.store == Store::mesh) return place.index == 0 ? x : y;
    if (place.store == Store::time) return time;
    return place.store == Store::fields ? Number(field(place.index)) : Number(operand.constant);
  };
  Number result{};
  for (int n = 0; n < code.length; ++n) {
    const Instruction& step = code.instructions[n];
    const Operand& a = step.operands[0];
    const Operand& b = step.operands[1];
    if constexpr (encloses) {
      const bool are_same = a.place.store == b.place.store && a.place.index == b.place.index &&
                            a.place.store != Store::constant;
      result = enclose(step.operation, read(a), read(b), read(step.operands[2]), are_same);
    } else {
      result = value_of(step.operation, read(a), read(b), read(step.operands[2]));
    }
    if (step.target.store == Store::registers) registers[step.target.index] = result;
    seen(n, result);
  }
  return result;
}

template <class Number, class Fields = NoFields>
KINEMESH_FUNCTION Number run(ScalarCode code, Number x, Number y, Number time,
                             const Fields& field = {}) {
  return run(code, x, y, time, field, [](int, const Number&) {});
}

/// A source on the way of one field from a value to another, while all else stands still.
template <class Fields>
KINEMESH_FUNCTION Enclosure on_way(ScalarCode source, Vector at, double time, const Fields& fields,
                                   int field, double from, double to) {
  return run<Enclosure>(source, at.x, at.y, time, [&](int c) {
    return c == field ? between(from, to) : Enclosure(fields(c));
  });
}

}  // namespace kinemesh
