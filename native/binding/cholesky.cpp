#include "binding/call.h"
#include "binding/exports.h"
#include "cholesky/direct_solver.h"
#include "cholesky/elimination_tree.h"
#include "ordering/minimum_degree.h"
#include "ordering/nested_dissection.h"

namespace ritzlp::binding {
namespace {

constexpr int kMostRefinementSteps = 100;

Napi::Value listInstructionSets(Call& call) {
  std::string names;
  for (const InstructionSet& set : instructionSets()) names += (names.empty() ? "" : " ") + set.name;
  return Napi::String::New(call.env(), names);
}

Napi::Value createPattern(Call& call) {
  Context& context = call.context();
  Matrix a = call.matrix();
  const Matrix hessian = call.hessian(a.columns);
  const uint8_t* keep = call.flags(a.columns);
  return call.create<NewtonPattern>(context, std::move(a), hessian, keep);
}

Napi::Value orderPattern(Call& call) {
  const auto& pattern = call.kernel<NewtonPattern>();
  const std::string method = call.text();
  if (method == "minimum-degree") return call.result(minimumDegree(pattern.graph, pattern.context));
  if (method == "dissection") return call.result(nestedDissection(pattern.graph, pattern.context));
  call.reject("the name of an ordering");
}

Napi::Value countPattern(Call& call) {
  const auto& pattern = call.kernel<NewtonPattern>();
  const EliminationTree tree(pattern.graph, call.permutation(pattern.vertices()), pattern.context);
  return call.result({{"nonzeros", tree.nonzeros()}, {"flops", tree.flops()}});
}

Napi::Value patternEdges(Call& call) {
  return call.result(static_cast<double>(call.kernel<NewtonPattern>().graph.adjacent.size()) / 2);
}

Napi::Value createCholesky(Call& call) {
  const auto& pattern = call.kernel<NewtonPattern>();
  const std::vector<int> order = call.permutation(pattern.vertices());
  const std::string name = call.text();
  for (const InstructionSet& set : instructionSets()) {
    if (set.name == name) return call.create<DirectSolver>(pattern, order, set);
  }
  call.reject("an instruction set of this CPU");
}

Napi::Value factorCholesky(Call& call) {
  auto& solver = call.kernel<DirectSolver>();
  const double* inverseTheta = call.doubles(solver.columns);
  const double delta = call.number();
  const double perturbation = call.number();
  return call.result(solver.factor(inverseTheta, delta, perturbation, call.boolean()));
}

Napi::Value solveCholesky(Call& call) {
  auto& solver = call.kernel<DirectSolver>();
  const double* f = call.doubles(solver.columns);
  const double* g = call.doubles(solver.rows);
  const DirectSolver::Refinement refinement{call.number(), call.number(), call.integer(0, kMostRefinementSteps),
                                            call.boolean()};
  double* dx = call.doubles(solver.columns);
  double* dy = call.doubles(solver.rows);
  const DirectSolver::Accuracy accuracy = solver.solve(f, g, refinement, dx, dy);
  return call.output({static_cast<double>(accuracy.steps), accuracy.residual});
}

}  // namespace

void exportCholesky(Napi::Object exports) {
  expose(exports, "instructionSets", listInstructionSets);
  expose(exports, "createPattern", createPattern);
  expose(exports, "orderPattern", orderPattern);
  expose(exports, "countPattern", countPattern);
  expose(exports, "patternEdges", patternEdges);
  expose(exports, "createCholesky", createCholesky);
  expose(exports, "factorCholesky", factorCholesky);
  expose(exports, "solveCholesky", solveCholesky);
}

}  // namespace ritzlp::binding
