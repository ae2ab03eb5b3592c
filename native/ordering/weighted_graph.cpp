#include "ordering/weighted_graph.h"

#include <algorithm>
#include <numeric>

#include "core/sort_by_key.h"

namespace ritzlp {
namespace {

std::vector<int> sequence(int count) {
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

uint64_t scramble(uint64_t v) {
  v = (v + 1) * 0x9E3779B97F4A7C15ULL;
  return (v ^ (v >> 29)) * 0xBF58476D1CE4E5B9ULL;
}

// Degrees well below the mean first, since they have the fewest partners to choose from; otherwise at random.
std::vector<int> matchingOrder(const WeightedGraph& graph, Random& random) {
  std::vector<int> order = sequence(graph.vertices);
  random.shuffle(order);
  const int cap = static_cast<int>(0.7 * graph.start[graph.vertices] / graph.vertices);
  return sortByKey(order, cap + 1, [&](int v) { return std::min(graph.degree(v), cap); });
}

// Pairs unmatched vertices that share a neighbour. Without this the leaves of a star would never merge.
void matchSiblings(const WeightedGraph& graph, int largestWeight, std::vector<int>& mate) {
  for (int v = 0; v < graph.vertices; ++v) {
    int waiting = -1;
    for (int p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      const int u = graph.adjacent[p];
      if (mate[u] >= 0 || 2 * graph.weight[u] > largestWeight) continue;
      if (waiting >= 0) {
        mate[u] = waiting;
        mate[waiting] = u;
      }
      waiting = waiting >= 0 ? -1 : u;
    }
  }
}

}  // namespace

int WeightedGraph::totalWeight() const { return std::accumulate(weight.begin(), weight.end(), 0); }

WeightedGraph contract(const Graph& graph, const std::vector<int>& weight, const std::vector<int>& edgeWeight,
                       const std::vector<int>& group, int groups) {
  const std::vector<int> members = sortByKey(sequence(graph.vertices), groups + 1, [&](int v) { return group[v] + 1; });
  WeightedGraph coarse;
  coarse.vertices = groups;
  coarse.start.resize(groups + 1);
  coarse.weight.resize(groups);
  coarse.adjacent.resize(graph.adjacent.size());
  coarse.edgeWeight.resize(graph.adjacent.size());
  std::vector<int> position(groups, -1);
  int count = 0;
  for (const int v : members) {
    const int g = group[v];
    if (g < 0) continue;
    coarse.weight[g] += weight.empty() ? 1 : weight[v];
    const int first = coarse.start[g];
    for (int p = graph.start[v], end = graph.start[v + 1]; p < end; ++p) {
      const int h = group[graph.adjacent[p]];
      if (h == g || h < 0) continue;
      const bool fresh = position[h] < first;
      const int at = fresh ? count : position[h];
      count += fresh ? 1 : 0;
      position[h] = at;
      coarse.adjacent[at] = h;
      coarse.edgeWeight[at] += edgeWeight.empty() ? 1 : edgeWeight[p];
    }
    coarse.start[g + 1] = count;
  }
  coarse.adjacent.resize(count);
  coarse.edgeWeight.resize(count);
  return coarse;
}

WeightedGraph subgraph(const WeightedGraph& graph, const std::vector<int>& vertices, std::vector<int>& place) {
  WeightedGraph part;
  size_t edges = 0;
  for (const int v : vertices) {
    place[v] = part.vertices++;
    edges += graph.degree(v);
  }
  part.adjacent.reserve(edges);
  for (const int v : vertices) {
    for (int p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      if (place[graph.adjacent[p]] >= 0) part.adjacent.push_back(place[graph.adjacent[p]]);
    }
    part.start.push_back(static_cast<int>(part.adjacent.size()));
    part.weight.push_back(graph.weight[v]);
  }
  for (const int v : vertices) place[v] = -1;
  return part;
}

// Twins are told by a 64-bit hash alone: a collision would cost a little fill, and nothing else.
int groupTwins(const Graph& graph, int largestDegree, std::vector<int>& group) {
  std::vector<uint64_t> hash(graph.vertices);
  for (int v = 0; v < graph.vertices; ++v) {
    hash[v] = scramble(v);
    for (int p = graph.start[v]; p < graph.start[v + 1]; ++p) hash[v] += scramble(graph.adjacent[p]);
  }
  group.assign(graph.vertices, -1);
  int groups = 0;
  for (int v = 0; v < graph.vertices; ++v) {
    if (group[v] >= 0 || graph.start[v + 1] - graph.start[v] > largestDegree) continue;
    group[v] = groups++;
    for (int p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      const int u = graph.adjacent[p];
      if (hash[u] == hash[v] && group[u] < 0) group[u] = group[v];
    }
  }
  return groups;
}

int groupPairs(const WeightedGraph& graph, int largestWeight, Random& random, std::vector<int>& group) {
  std::vector<int> mate(graph.vertices, -1);
  int matched = 0;
  for (const int v : matchingOrder(graph, random)) {
    if (mate[v] >= 0) continue;
    int best = -1;
    float heaviest = 0;
    const int room = largestWeight - graph.weight[v];
    for (int p = graph.start[v]; p < graph.start[v + 1]; ++p) {
      const int u = graph.adjacent[p];
      if (mate[u] >= 0 || graph.weight[u] > room) continue;
      // A partner of high degree would bring many edges along.
      const float edge = graph.edgeWeight.empty() ? 1.0F : static_cast<float>(graph.edgeWeight[p]);
      const float rating = edge * edge / static_cast<float>(graph.degree(u));
      if (rating <= heaviest) continue;
      heaviest = rating;
      best = u;
    }
    if (best < 0) continue;
    mate[v] = best;
    mate[best] = v;
    matched += 2;
  }
  if (matched < graph.vertices / 2) matchSiblings(graph, largestWeight, mate);

  group.resize(graph.vertices);
  int groups = 0;
  for (int v = 0; v < graph.vertices; ++v) group[v] = mate[v] >= 0 && mate[v] < v ? group[mate[v]] : groups++;
  return groups;
}

}  // namespace ritzlp
