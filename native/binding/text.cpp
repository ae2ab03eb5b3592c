#include <algorithm>
#include <climits>

#include "binding/call.h"
#include "binding/exports.h"
#include "text/mps_parser.h"

namespace ritzlp::binding {
namespace {

// One call takes a few milliseconds, so that JavaScript can keep to its limits between calls.
constexpr int kMostBytes = 1 << 20;

struct MpsReader {
  explicit MpsReader(uint64_t seed) : parser(seed) {}
  size_t bytes() const { return parser.bytes(); }

  // Null if the text is unusual, and ever after a failure, which leaves the parser in no known state.
  template <class Step>
  Napi::Value attempt(Call& call, Step step) {
    if (failed) return call.env().Null();
    failed = true;
    try {
      const Napi::Value result = step();
      failed = false;
      return result;
    } catch (const text::Unusual&) {
      return call.env().Null();
    }
  }

  text::MpsParser parser;
  bool failed = false;
};

template <class Bytes>
Napi::Value byteArray(Call& call, const Bytes& bytes) {
  Napi::Uint8Array array = Napi::Uint8Array::New(call.env(), bytes.size());
  std::copy(bytes.begin(), bytes.end(), array.Data());
  return array;
}

Napi::Value createMpsReader(Call& call) {
  call.context();
  return call.create<MpsReader>(call.integer(0, INT_MAX));
}

Napi::Value writeMps(Call& call) {
  auto& reader = call.kernel<MpsReader>();
  const size_t length = call.integer(0, kMostBytes);
  const auto* piece = reinterpret_cast<const char*>(call.flags(length));
  return reader.attempt(call, [&] {
    reader.parser.write({piece, length});
    return call.result(static_cast<double>(reader.bytes()));
  });
}

Napi::Value endMps(Call& call) {
  auto& reader = call.kernel<MpsReader>();
  return reader.attempt(call, [&] {
    reader.parser.end();
    const text::MpsSections& sections = reader.parser.sections();
    const text::MpsModel& model = sections.model();
    return call.record({
        {"name", byteArray(call, reader.parser.name())},
        {"maximizes", Napi::Boolean::New(call.env(), reader.parser.maximizes())},
        {"offset", call.result(model.offset)},
        {"cost", call.result(model.cost)},
        {"lower", call.result(model.lower)},
        {"upper", call.result(model.upper)},
        {"integer", byteArray(call, model.integer)},
        {"rowLower", call.result(model.rowLower)},
        {"rowUpper", call.result(model.rowUpper)},
        {"start", call.result(model.start)},
        {"index", call.result(model.index)},
        {"value", call.result(model.value)},
        {"quadraticPairs", call.result(model.quadraticPairs)},
        {"quadraticValues", call.result(model.quadraticValues)},
        {"columnNames", byteArray(call, sections.columns().text())},
        {"rowNames", byteArray(call, sections.rows().text())},
    });
  });
}

}  // namespace

void exportText(Napi::Object exports) {
  expose(exports, "createMpsReader", createMpsReader);
  expose(exports, "writeMps", writeMps);
  expose(exports, "endMps", endMps);
}

}  // namespace ritzlp::binding
