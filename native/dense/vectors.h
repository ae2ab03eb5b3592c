#pragma once

#include <cstddef>
#include <vector>

namespace ritzlp {

double dot(const std::vector<double>& x, const std::vector<double>& y);

// y += factor · x
void addScaled(double factor, const std::vector<double>& x, std::vector<double>& y);

// y ← x + factor · y
void scaleAndAdd(const std::vector<double>& x, double factor, std::vector<double>& y);

void scale(double factor, std::vector<double>& x);

// z ← x ∘ y, where z may be y
void multiplyEntries(size_t size, const double* x, const double* y, double* z);

// z ← u + x ∘ y, where z may be u
void addEntryProducts(size_t size, const double* u, const double* x, const double* y, double* z);

// False if an entry is NaN.
bool allWithin(const std::vector<double>& x, double tolerance);

}  // namespace ritzlp
