// All that differs between SUNDIALS 6 and 7.
#pragma once

#include <ida/ida.h>

#include <type_traits>

namespace kinemesh::sundials {

static_assert(SUNDIALS_VERSION_MAJOR >= 6 && std::is_same_v<sunrealtype, double>,
              "SUNDIALS 6 or later in double precision is needed");

/// What the operations of a matrix or a linear solver return. The versions name it differently.
inline constexpr int success = 0;

#if SUNDIALS_VERSION_MAJOR >= 7
inline int create_context(SUNContext* context) { return SUNContext_Create(SUN_COMM_NULL, context); }
inline int silence_errors(SUNContext context, void* /*ida*/) {
  return SUNContext_ClearErrHandlers(context);
}
#else
inline int create_context(SUNContext* context) { return SUNContext_Create(nullptr, context); }
inline int silence_errors(SUNContext /*context*/, void* ida) { return IDASetErrFile(ida, nullptr); }
#endif

}  // namespace kinemesh::sundials
