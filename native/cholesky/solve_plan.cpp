#include "cholesky/solve_plan.h"

namespace ritzlp {
namespace {

// Costs in entries of a large panel.
constexpr double kRowCost = 6;
constexpr double kPanelCost = 60;
constexpr double kLeastParallelCost = 1e5;
constexpr double kCopyCost = 12;
// A subtree of more than this share is opened, and a group is closed at that share.
constexpr double kSubtreeShare = 1.0 / 6;
constexpr double kGroupShare = 1.0 / 12;

// The group of each supernode, or -1 above the groups.
std::vector<int> chooseGroups(const Supernodes& supernodes) {
  const int count = supernodes.size();
  std::vector<double> below(count, 0);
  double total = 0;
  for (int s = 0; s < count; ++s) {
    const int width = supernodes.first[s + 1] - supernodes.first[s];
    const auto height = static_cast<double>(supernodes.rowStart[s + 1] - supernodes.rowStart[s]);
    below[s] += kPanelCost + kRowCost * height + width * (height - width / 2.0);
    (supernodes.parent[s] >= 0 ? below[supernodes.parent[s]] : total) += below[s];
  }
  std::vector<int> group(count, -1);
  int open = 0;
  double filled = 0;
  double grouped = 0;
  double topColumns = 0;
  for (int s = 0; s < count; ++s) {
    if (below[s] > kSubtreeShare * total) {
      topColumns += supernodes.first[s + 1] - supernodes.first[s];
      continue;
    }
    group[s] = open;
    if (supernodes.parent[s] >= 0 && below[supernodes.parent[s]] <= kSubtreeShare * total) continue;
    grouped += below[s];
    filled += below[s];
    if (filled < kGroupShare * total) continue;
    ++open;
    filled = 0;
  }
  if (open < 2 || grouped < kLeastParallelCost + kCopyCost * open * topColumns) group.assign(count, -1);
  return group;
}

}  // namespace

SolvePlan::SolvePlan(const Supernodes& supernodes, const Plan& plan) : columns(supernodes.vertex.size()) {
  const std::vector<int> group = chooseGroups(supernodes);
  for (int p = 0, s = 0; p < static_cast<int>(plan.panels.size()); ++p) {
    if (plan.panels[p].first == supernodes.first[s + 1]) ++s;
    (group[s] < 0 ? top : grouped).push_back(p);
    if (group[s] < 0) continue;
    groupStart.resize(group[s] + 2);
    groupStart.back() = static_cast<int>(grouped.size());
  }
  if (grouped.empty()) return;

  std::vector<int> topPlace(columns, -1);
  for (const int p : top) {
    for (int j = plan.panels[p].first; j < plan.panels[p].first + plan.panels[p].width; ++j) {
      topPlace[j] = static_cast<int>(topColumns.size());
      topColumns.push_back(j);
    }
  }
  forwardRows = supernodes.rows;
  for (int s = 0; s < supernodes.size(); ++s) {
    for (size_t r = supernodes.rowStart[s]; r < supernodes.rowStart[s + 1] && group[s] >= 0; ++r) {
      const int place = topPlace[forwardRows[r]];
      if (place >= 0) forwardRows[r] = static_cast<int>(columns + group[s] * topColumns.size()) + place;
    }
  }
}

}  // namespace ritzlp
