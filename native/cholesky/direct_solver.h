#pragma once

#include <optional>
#include <vector>

#include "cholesky/supernodal_factor.h"
#include "sparse/sweep.h"

namespace ritzlp {

// Solves the Newton system of newton_pattern.h by its full factor. The factor only preconditions: the answer is
// refined by generalized conjugate residuals, which undo replaced pivots and single precision in a few steps.
class DirectSolver {
 public:
  struct Refinement {
    double rowTolerance;
    double columnTolerance;
    int mostSteps;
    bool resumes;  // from the dx and dy that are given
  };
  struct Accuracy {
    int steps;        // of refinement
    double residual;  // the largest, as a multiple of its tolerance
  };

  DirectSolver(const NewtonPattern& pattern, const std::vector<int>& order, InstructionSet tiles);

  // Returns the number of pivots replaced. Only the factor of the precision last asked for is held.
  int factor(const double* inverseTheta, double delta, double perturbation, bool single);

  // The equations of the eliminated columns hold to rounding. Refines until those of the rows and of the kept columns
  // hold to their tolerances, or progress ends, or `mostSteps` are taken.
  Accuracy solve(const double* f, const double* g, const Refinement& refinement, double* dx, double* dy);

  size_t bytes() const;

  const int rows;
  const int columns;

 private:
  void precondition(const std::vector<double>& b, std::vector<double>& x);
  void multiply(const std::vector<double>& x, std::vector<double>& y);
  double largestResidual() const;
  Accuracy refine(int mostSteps);

  Context& context_;
  Sweep sweep_{context_.team};
  const InstructionSet tiles_;
  const Supernodes supernodes_;
  const Plan plan_;
  const SolvePlan solvePlan_{supernodes_, plan_};
  NewtonMatrix matrix_;
  std::optional<SupernodalFactor<double>> doubles_;
  std::optional<SupernodalFactor<float>> floats_;
  bool factored_ = false;
  std::vector<double> solution_, residual_, correction_, weight_;
  std::vector<std::vector<double>> directions_, images_;
};

}  // namespace ritzlp
