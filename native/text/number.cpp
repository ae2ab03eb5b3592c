#include "text/number.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

#include "text/words.h"

namespace ritzlp::text {
namespace {

constexpr double kPowersOfTen[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr int kExactPower = 22;
constexpr uint64_t kExactMantissa = uint64_t{1} << 53;
constexpr int kDigitsInWord = 19;

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

// Drops a sign, and tells whether it was a minus.
bool takeSign(std::string_view& text) {
  const bool negative = !text.empty() && text[0] == '-';
  if (negative || (!text.empty() && text[0] == '+')) text.remove_prefix(1);
  return negative;
}

int parseExponent(std::string_view text) {
  expect((text[0] | ' ') == 'e' || (text[0] | ' ') == 'd');
  text.remove_prefix(1);
  const bool negative = takeSign(text);
  expect(!text.empty() && text.size() <= 4);
  int exponent = 0;
  for (const char letter : text) {
    expect(isDigit(letter));
    exponent = 10 * exponent + (letter - '0');
  }
  return negative ? -exponent : exponent;
}

double parseInfinity(std::string_view text) {
  expect((text.size() == 3 || text.size() == 8) &&
         std::equal(text.begin(), text.end(), "infinity", [](char a, char b) { return (a | ' ') == b; }));
  return HUGE_VAL;
}

// Without its point, the number means the same in every locale.
double roundedSlowly(std::string_view mantissa, int exponent) {
  std::string text(mantissa);
  text.erase(std::remove(text.begin(), text.end(), '.'), text.end());
  text.append("e").append(std::to_string(exponent));
  return std::strtod(text.c_str(), nullptr);
}

double parseUnsigned(std::string_view text) {
  uint64_t mantissa = 0;
  size_t p = 0;
  const auto takeDigits = [&] {
    const size_t from = p;
    for (; p < text.size() && isDigit(text[p]); ++p) mantissa = 10 * mantissa + (text[p] - '0');
    return static_cast<int>(p - from);
  };
  const int whole = takeDigits();
  int decimals = 0;
  if (p < text.size() && text[p] == '.') {
    ++p;
    decimals = takeDigits();
  }
  if (whole + decimals == 0) return parseInfinity(text);
  const int exponent = (p < text.size() ? parseExponent(text.substr(p)) : 0) - decimals;
  if (whole + decimals > kDigitsInWord || mantissa > kExactMantissa || std::abs(exponent) > kExactPower) {
    return roundedSlowly(text.substr(0, p), exponent);
  }
  // With both operands exact, one multiplication or division rounds correctly.
  const auto exact = static_cast<double>(static_cast<int64_t>(mantissa));
  return exponent < 0 ? exact / kPowersOfTen[-exponent] : exact * kPowersOfTen[exponent];
}

}  // namespace

double parseAnyNumber(std::string_view field) {
  const bool negative = takeSign(field);
  const double value = parseUnsigned(field);
  return negative && value != 0 ? -value : value;
}

}  // namespace ritzlp::text
