#include "ordering/nested_dissection.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>
#include <numeric>
#include <utility>

#include "ordering/quotient_graph.h"
#include "ordering/separator.h"

namespace ritzlp {
namespace {

// A piece is left to the greedy ordering once it is this small a share of the graph, within these sizes.
constexpr int kLeaves = 64;
constexpr int kSmallestLeaf = 200;
constexpr int kLargestLeaf = 2000;
// Bounds the work on a graph that only ever sheds small pieces.
constexpr int kLevels = 24;
// A separator of the top level is the best of this many.
constexpr int kTopAttempts = 2;
// The separators of up to this many top levels are also tried in greedy orders, each given up after so many scans of
// the graph.
constexpr int kFreeLevels = 7;
constexpr int64_t kScansPerTrial = 2;

// A connected piece of the graph.
struct Part {
  WeightedGraph graph;
  std::vector<int> names;  // its vertices in the whole graph
};

// The components that the separator leaves, except those small enough to be leaves.
std::vector<Part> split(const Part& part, const std::vector<uint8_t>& side, int leaf) {
  const WeightedGraph& graph = part.graph;
  std::vector<Part> parts;
  std::vector<int> place(graph.vertices, -1);
  std::vector<uint8_t> seen(graph.vertices, 0);
  for (int root = 0; root < graph.vertices; ++root) {
    if (seen[root] != 0 || side[root] == kSeparator) continue;
    std::vector<int> component{root};
    seen[root] = 1;
    for (size_t k = 0; k < component.size(); ++k) {
      for (int p = graph.start[component[k]]; p < graph.start[component[k] + 1]; ++p) {
        const int u = graph.adjacent[p];
        if (seen[u] != 0 || side[u] == kSeparator) continue;
        seen[u] = 1;
        component.push_back(u);
      }
    }
    if (static_cast<int>(component.size()) <= leaf) continue;
    WeightedGraph piece = subgraph(graph, component, place);
    for (int& v : component) v = part.names[v];
    parts.push_back({std::move(piece), std::move(component)});
  }
  return parts;
}

// Each vertex's stage: 0 in a leaf, kLevels in a top separator, and one less for each level below.
std::vector<int> dissect(WeightedGraph graph, Context& context) {
  const int vertices = graph.vertices;
  const int leaf = std::clamp(vertices / kLeaves, kSmallestLeaf, kLargestLeaf);
  std::vector<int> names(vertices);
  std::iota(names.begin(), names.end(), 0);
  std::vector<Part> parts = split({std::move(graph), std::move(names)}, std::vector<uint8_t>(vertices, 0), leaf);
  std::vector<int> stage(vertices, 0);
  for (int depth = 0; depth < kLevels && !parts.empty(); ++depth) {
    const int attempts = depth == 0 ? kTopAttempts : 1;
    const int count = static_cast<int>(parts.size());
    std::vector<Bisection> found(count * attempts);
    context.team.forEach(count * attempts, [&](int k) {
      Random random(static_cast<uint64_t>(k) * kLevels + depth);
      found[k] = findSeparator(parts[k / attempts].graph, random, context);
    });
    std::vector<std::vector<Part>> children(count);
    context.team.forEach(count, [&](int k) {
      const Bisection& best = *std::min_element(found.begin() + k * attempts, found.begin() + (k + 1) * attempts,
                                                [](const auto& a, const auto& b) { return a.cost() < b.cost(); });
      if (!best.separates()) return;
      for (int v = 0; v < parts[k].graph.vertices; ++v) {
        if (best.side[v] == kSeparator) stage[parts[k].names[v]] = kLevels - depth;
      }
      children[k] = split(parts[k], best.side, leaf);
    });
    parts.clear();
    for (std::vector<Part>& some : children) std::move(some.begin(), some.end(), std::back_inserter(parts));
  }
  return stage;
}

struct Candidate {
  double flops = std::numeric_limits<double>::infinity();
  std::vector<int> order;
};

// Eliminates the separators level by level, and from each of the top levels also finishes greedily, to keep the
// cheapest (Ashcraft and Liu's multisection). Along a chain of pieces, say, it is cheaper to work inwards from the ends
// than to halve. Little of the graph is left by then, and the elimination counts its own flops.
std::vector<int> cheapestOrder(const Graph& graph, const std::vector<int>& stage, Context& context) {
  QuotientGraph quotient(graph, stage, context);
  quotient.eliminateThrough(0, Score::kMeanFill);
  std::array<bool, kLevels + 1> used{};
  for (const int s : stage) used[s] = true;

  constexpr std::array<Score, 2> kScores{Score::kMeanFill, Score::kFill};
  const int64_t budget = kScansPerTrial * graph.start[graph.vertices];
  std::vector<Candidate> candidates;
  for (int level = 1; level <= kLevels; ++level) {
    if (!used[level]) continue;
    if (level > kLevels - kFreeLevels && level < kLevels) {
      const size_t first = candidates.size();
      candidates.resize(first + kScores.size());
      context.team.forEach(kScores.size(), [&](int k) {
        QuotientGraph rest = quotient;
        if (rest.eliminateThrough(kLevels, kScores[k], budget)) candidates[first + k] = {rest.flops(), rest.order()};
      });
    }
    quotient.eliminateThrough(level, Score::kMeanFill);
  }
  candidates.push_back({quotient.flops(), quotient.order()});
  const auto cheaper = [](const Candidate& a, const Candidate& b) { return a.flops < b.flops; };
  return std::min_element(candidates.begin(), candidates.end(), cheaper)->order;
}

}  // namespace

std::vector<int> nestedDissection(const Graph& graph, Context& context) {
  // The coarse graphs of two attempts at once, which shed vertices much faster than edges.
  context.require(8 * QuotientGraph::bytesFor(graph));
  std::vector<int> group;
  const int groups = groupTwins(graph, denseDegree(graph), group);
  const std::vector<int> groupStage = dissect(contract(graph, {}, {}, group, groups), context);
  std::vector<int> stage(graph.vertices);
  for (int v = 0; v < graph.vertices; ++v) stage[v] = group[v] < 0 ? 0 : groupStage[group[v]];
  return cheapestOrder(graph, stage, context);
}

}  // namespace ritzlp
