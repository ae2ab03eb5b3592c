#pragma once

#include <array>
#include <vector>

#include "sparse/sweep.h"

namespace ritzlp {

// The passes over the vectors of the interior point method, for: minimize cᵀx + ½xᵀQx subject to Ax = b, where the
// first `lowerBounds` columns have a lower bound and the first `upperBounds` an upper one. Bounds are numbered in that
// order. src/engine/path.ts states what each pass computes.
class PathKernel {
 public:
  struct Problem {
    Matrix a;
    Matrix hessian;  // both triangles
    std::vector<double> b, c, bound;
    int lowerBounds = 0;
    int upperBounds = 0;
  };
  struct Point {
    double *x, *y, *s, *z, *rowResidual, *boundResidual, *columnResidual;
  };
  struct Direction {
    double *dx, *dy, *ds, *dz;
  };
  struct Steps {
    double primal, dual;
  };
  struct Measures {
    double linear = 0, quadratic = 0, dual = 0, products = 0, squaresX = 0, squaresY = 0, squaresZ = 0;
    double rowError = 0, boundError = 0, columnError = 0, largestX = 0, largestCurve = 0;
    void add(const Measures& other);
  };
  // The fastest that a value falls, as a share of itself, and which does.
  struct Fall {
    double rate = 0;
    int bound = -1;
    void note(double value, double change, int k) {
      if (-change > rate * value) *this = {-change / value, k};
    }
  };
  struct Falls {
    Fall s, z;
    void add(const Falls& other);
  };
  static constexpr int kShares = 4;
  // The rate of the fastest fall of s and of z, for each of some blends.
  struct Rates {
    std::array<double, kShares> s{}, z{};
    void add(const Rates& other);
  };
  struct Weights {
    double rho, mu, reach, scale;
  };

  PathKernel(Context& context, Problem problem);

  Measures evaluate(const Point& point);
  void weigh(const Point& point, const double* curvature, Weights weights, double* inverseTheta);
  void aimAtZero(const Point& point, double* target, double* f);
  void aimAtCentre(const Point& point, const Direction& direction, double mu, double* target, double* f);
  void aimAtRange(const Point& point, const Direction& direction, Steps steps, double low, double high, double* target,
                  double* f);
  Falls expand(const Point& point, const Direction& direction, const double* target, const double* shift);
  Rates ratesBetween(const Point& point, const Direction& from, const Direction& to, const double* shares);
  Falls blend(const Point& point, const Direction& from, const Direction& to, Steps shares);
  double products(const Point& point, const Direction& direction, Steps steps);
  void move(const Point& point, const Direction& direction, Steps steps);

  size_t bytes() const;

  const int rows;
  const int columns;
  const int bounds;

 private:
  template <class Total, class Visit>
  Total sumBlocks(Visit visit);
  template <class Visit>
  void forBlocks(Visit visit);
  template <class Visit>
  void forBounds(int first, int end, Visit visit) const;
  Falls fallsOf(const Point& point, const Direction& direction, int first, int end) const;
  template <class Aim>
  void aim(const Point& point, double* target, double* f, Aim next);

  Context& context_;
  const Problem problem_;
  Sweep sweep_{context_.team};
};

}  // namespace ritzlp
