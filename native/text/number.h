#pragma once

#include <string_view>

namespace ritzlp::text {

double parseAnyNumber(std::string_view field);

// The same double as `parseNumber` in src/io/number.ts gives. Throws Unusual for NaN. The field is not empty.
inline double parseNumber(std::string_view field) {
  const bool negative = field[0] == '-';
  const int digit = field.back() - '0';
  if (field.size() == (negative ? 2 : 1) && digit >= 0 && digit <= 9) return negative ? -digit : digit;
  return parseAnyNumber(field);
}

}  // namespace ritzlp::text
