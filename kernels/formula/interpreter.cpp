#include "kernels/formula/interpreter.hpp"

#include "kernels/core/loop.hpp"

namespace kinemesh {
namespace {

/// An operand that is the same in every lane.
struct Uniform {
  double value;
  KOKKOS_INLINE_FUNCTION double operator[](int /*lane*/) const { return value; }
};

template <class Meaning, class... Operands>
KOKKOS_INLINE_FUNCTION void sweep_lanes(const Batch batch, double* target, Meaning meaning,
                                        Operands... operands) {
  batch.each([=](int lane) { target[lane] = meaning(operands[lane]...); });
}

/// One instruction at work on one batch.
struct Execution {
  const Instruction& instruction;
  const Batch& batch;
  const Stores& stores;
  double (*registers)[batch_width];

  /// Looks up the operands one by one, so that each mix of uniform and varying has its own loop.
  template <int Count, class Meaning, class... Found>
  KOKKOS_INLINE_FUNCTION void apply(Meaning meaning, Found... found) const {
    if constexpr (sizeof...(Found) == Count) {
      sweep_lanes(batch, target(), meaning, found...);
    } else {
      const Operand& next = instruction.operands[sizeof...(Found)];
      if (next.place.store <= Store::registers) {
        apply<Count>(meaning, found..., lanes(next.place));
      } else {
        const double value = next.place.store == Store::time ? stores.time : next.constant;
        apply<Count>(meaning, found..., Uniform{value});
      }
    }
  }

  KOKKOS_INLINE_FUNCTION const double* lanes(Place place) const {
    if (place.store == Store::registers) return registers[place.index];
    return &stores.readable[static_cast<int>(place.store)](batch.node(0), place.index);
  }

  KOKKOS_INLINE_FUNCTION double* target() const {
    const Place place = instruction.target;
    if (place.store == Store::registers) return registers[place.index];
    return &stores.results(batch.node(0), place.index);
  }
};

}  // namespace

void interpret(const Box& box, FieldView<const Instruction> code, const Stores& stores) {
  for_each_batch(
      "interpreter::run", box.times(1), KOKKOS_LAMBDA(const Batch& batch) {
        alignas(memory::alignment) double registers[register_count][batch_width];
        for (int n = 0; n < code.nx(); ++n) {
          const Instruction& instruction = code(n, 0);
          with_meaning(instruction.operation, Execution{instruction, batch, stores, registers});
        }
      });
}

}  // namespace kinemesh
