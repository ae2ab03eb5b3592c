#include <algorithm>

#include "binding/call.h"
#include "binding/exports.h"
#include "path/path_kernel.h"

namespace ritzlp::binding {
namespace {

std::vector<double> copyOf(Call& call, int length) {
  const double* values = call.doubles(length);
  return {values, values + length};
}

// Braces read the arguments in order.
PathKernel::Point readPoint(Call& call, const PathKernel& path) {
  return {call.doubles(path.columns), call.doubles(path.rows),   call.doubles(path.bounds), call.doubles(path.bounds),
          call.doubles(path.rows),    call.doubles(path.bounds), call.doubles(path.columns)};
}

PathKernel::Direction readDirection(Call& call, const PathKernel& path) {
  return {call.doubles(path.columns), call.doubles(path.rows), call.doubles(path.bounds), call.doubles(path.bounds)};
}

PathKernel::Steps readSteps(Call& call) { return {call.number(), call.number()}; }

Napi::Value output(Call& call, const PathKernel::Falls& falls) {
  const auto [s, z] = falls;
  return call.output({1 / s.rate, 1 / z.rate, static_cast<double>(s.bound), static_cast<double>(z.bound)});
}

Napi::Value createPath(Call& call) {
  Context& context = call.context();
  PathKernel::Problem problem;
  problem.a = call.matrix();
  const int columns = problem.a.columns;
  problem.hessian = call.hessian(columns);
  problem.b = copyOf(call, problem.a.rows);
  problem.c = copyOf(call, columns);
  problem.lowerBounds = call.integer(0, columns);
  problem.upperBounds = call.integer(0, columns);
  problem.bound = copyOf(call, problem.lowerBounds + problem.upperBounds);
  return call.create<PathKernel>(context, std::move(problem));
}

Napi::Value pathEvaluate(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Measures m = path.evaluate(readPoint(call, path));
  return call.output({m.linear, m.quadratic, m.dual, m.products, m.squaresX, m.squaresY, m.squaresZ, m.rowError,
                      m.boundError, m.columnError, m.largestX, m.largestCurve});
}

Napi::Value pathWeigh(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const double* curvature = call.doubles(path.columns);
  const PathKernel::Weights weights{call.number(), call.number(), call.number(), call.number()};
  path.weigh(point, curvature, weights, call.doubles(path.columns));
  return call.nothing();
}

Napi::Value pathAimAtZero(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  double* target = call.doubles(path.bounds);
  path.aimAtZero(point, target, call.doubles(path.columns));
  return call.nothing();
}

Napi::Value pathAimAtCentre(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction direction = readDirection(call, path);
  const double mu = call.number();
  double* target = call.doubles(path.bounds);
  path.aimAtCentre(point, direction, mu, target, call.doubles(path.columns));
  return call.nothing();
}

Napi::Value pathAimAtRange(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction direction = readDirection(call, path);
  const PathKernel::Steps steps = readSteps(call);
  const double low = call.number();
  const double high = call.number();
  double* target = call.doubles(path.bounds);
  path.aimAtRange(point, direction, steps, low, high, target, call.doubles(path.columns));
  return call.nothing();
}

Napi::Value pathExpand(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction direction = readDirection(call, path);
  const double* target = call.doubles(path.bounds);
  return output(call, path.expand(point, direction, target, call.skipNull() ? nullptr : call.doubles(path.columns)));
}

Napi::Value pathStepsBetween(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction from = readDirection(call, path);
  const PathKernel::Direction to = readDirection(call, path);
  const PathKernel::Rates rates = path.ratesBetween(point, from, to, call.doubles(PathKernel::kShares));
  for (const auto& side : {rates.s, rates.z}) {
    std::transform(side.begin(), side.end(), call.doubles(side.size()), [](double rate) { return 1 / rate; });
  }
  return call.nothing();
}

Napi::Value pathBlend(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction from = readDirection(call, path);
  const PathKernel::Direction to = readDirection(call, path);
  return output(call, path.blend(point, from, to, readSteps(call)));
}

Napi::Value pathProducts(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction direction = readDirection(call, path);
  return call.result(path.products(point, direction, readSteps(call)));
}

Napi::Value pathMove(Call& call) {
  auto& path = call.kernel<PathKernel>();
  const PathKernel::Point point = readPoint(call, path);
  const PathKernel::Direction direction = readDirection(call, path);
  path.move(point, direction, readSteps(call));
  return call.nothing();
}

}  // namespace

void exportPath(Napi::Object exports) {
  expose(exports, "createPath", createPath);
  expose(exports, "pathEvaluate", pathEvaluate);
  expose(exports, "pathWeigh", pathWeigh);
  expose(exports, "pathAimAtZero", pathAimAtZero);
  expose(exports, "pathAimAtCentre", pathAimAtCentre);
  expose(exports, "pathAimAtRange", pathAimAtRange);
  expose(exports, "pathExpand", pathExpand);
  expose(exports, "pathStepsBetween", pathStepsBetween);
  expose(exports, "pathBlend", pathBlend);
  expose(exports, "pathProducts", pathProducts);
  expose(exports, "pathMove", pathMove);
}

}  // namespace ritzlp::binding
