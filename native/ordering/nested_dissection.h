#pragma once

#include <vector>

#include "core/context.h"
#include "sparse/matrix.h"

namespace ritzlp {

// Multilevel nested dissection. order[k] is the vertex that is eliminated k-th, whatever the number of threads.
std::vector<int> nestedDissection(const Graph& graph, Context& context);

}  // namespace ritzlp
