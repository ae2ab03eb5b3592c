#pragma once

#include <numeric>
#include <vector>

namespace ritzlp {

// The items in order of their keys, which are below `keys`; equal keys keep their order.
template <class Key>
std::vector<int> sortByKey(const std::vector<int>& items, int keys, const Key& key) {
  std::vector<int> next(keys + 1, 0);
  for (const int item : items) ++next[key(item) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(items.size());
  for (const int item : items) sorted[next[key(item)]++] = item;
  return sorted;
}

}  // namespace ritzlp
