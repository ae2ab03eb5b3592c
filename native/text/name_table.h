#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/context.h"
#include "text/words.h"

namespace ritzlp::text {

// Numbers names in order of appearance. A name is not empty, has no zero byte, and has a word of readable memory after
// it.
class NameTable {
 public:
  static constexpr int kAbsent = -1;

  // Names chosen to collide could make reading quadratic, were it not for the seed. It changes no result.
  explicit NameTable(uint64_t seed) : seed_(seed) {}

  int size() const { return static_cast<int>(keys_.size()); }
  size_t bytes() const { return text_.capacity() + bytesOf(start_, keys_, slots_); }
  const std::string& text() const { return text_; }  // a line feed after each name

  void add(std::string_view name);

  // Lets `find` see the names, which spares growing a table. Throws Unusual if two are the same.
  void index();

  bool endsWith(std::string_view name) const { return size() > 0 && matches(size() - 1, keyOf(name), name); }

  // Tries `near` and the position after it first, which spares two cache misses where names come in a pattern.
  int find(std::string_view name, int near = 0) const {
    const uint64_t key = keyOf(name);
    if (near + 1 < size()) {
      const int guess = near + static_cast<int>(keys_[near] != key);
      if (matches(guess, key, name)) return guess;
    }
    return slots_[slotOf(key, name)];
  }

 private:
  static uint64_t mixed(uint64_t word) {
    word *= 0x9e3779b97f4a7c15;
    word = (word ^ (word >> 32)) * 0xd6e8feb86659fd93;
    return word ^ (word >> 32);
  }

  // A name that fits in a word is its own key. A longer one has a hash whose lowest byte is zero.
  uint64_t keyOf(std::string_view name) const {
    if (name.size() <= kWord) return wordAt(name.data()) & (~uint64_t{0} >> (8 * (kWord - name.size())));
    uint64_t hash = seed_ + name.size();
    for (size_t p = 0; p + kWord < name.size(); p += kWord) hash = mixed(hash ^ wordAt(name.data() + p));
    return mixed(hash ^ wordAt(name.data() + name.size() - kWord)) << 8;
  }

  std::string_view nameAt(int position) const {
    return {text_.data() + start_[position], start_[position + 1] - start_[position] - 1};
  }

  bool matches(int position, uint64_t key, std::string_view name) const {
    return keys_[position] == key && (name.size() <= kWord || nameAt(position) == name);
  }

  // The slot that holds the name, or the empty one where it belongs.
  size_t slotOf(uint64_t key, std::string_view name) const {
    const size_t mask = slots_.size() - 1;
    size_t slot = mixed(key ^ seed_) & mask;
    while (slots_[slot] != kAbsent && !matches(slots_[slot], key, name)) slot = (slot + 1) & mask;
    return slot;
  }

  uint64_t seed_;
  std::string text_;
  std::vector<uint32_t> start_{0};
  std::vector<uint64_t> keys_;
  std::vector<int> slots_{kAbsent};
};

}  // namespace ritzlp::text
