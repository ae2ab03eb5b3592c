#include "text/name_table.h"

namespace ritzlp::text {
namespace {

constexpr size_t kMostText = size_t{1} << 30;
constexpr size_t kSlotsForName = 3;  // at least; a second probe is a mispredicted branch

}  // namespace

void NameTable::add(std::string_view name) {
  expect(text_.size() < kMostText);
  keys_.push_back(keyOf(name));
  text_.append(name).push_back('\n');
  start_.push_back(static_cast<uint32_t>(text_.size()));
}

void NameTable::index() {
  size_t length = 1;
  while (length <= kSlotsForName * keys_.size()) length *= 2;
  slots_.assign(length, kAbsent);
  for (int position = 0; position < size(); ++position) {
    int& slot = slots_[slotOf(keys_[position], nameAt(position))];
    expect(slot == kAbsent);
    slot = position;
  }
}

}  // namespace ritzlp::text
