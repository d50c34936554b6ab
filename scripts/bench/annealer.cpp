// One geometric cooling, for max-cut or quadratic assignment: annealer maxcut|qap SEED SECONDS HOT COLD < INPUT
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <numeric>
#include <string>
#include <vector>

struct Random {
  uint64_t state;
  double fraction() {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state >> 11) * 0x1p-53;
  }
  int below(int limit) { return fraction() * limit; }
};

struct MaxCut {
  std::vector<std::vector<std::pair<int, int>>> links;
  std::vector<int> answer;
  int vertex = 0;

  explicit MaxCut(Random& random) {
    int size, edges;
    std::cin >> size >> edges;
    links.resize(size);
    for (int from, to, weight; edges-- > 0 && std::cin >> from >> to >> weight;) {
      links[from - 1].push_back({to - 1, weight});
      links[to - 1].push_back({from - 1, weight});
    }
    while (size-- > 0) answer.push_back(random.below(2));
  }
  long long rise(Random& random) {
    vertex = random.below(answer.size());
    long long sum = 0;
    for (auto [other, weight] : links[vertex]) sum += answer[other] == answer[vertex] ? -weight : weight;
    return sum;
  }
  void apply() { answer[vertex] ^= 1; }
};

struct Assignment {
  int size, one = 0, other = 0;
  std::vector<long long> flows, distances;
  std::vector<int> answer;  // Sites count from 1.

  explicit Assignment(Random& random) {
    std::cin >> size;
    for (auto* matrix : {&flows, &distances}) {
      matrix->resize(size * size);
      for (auto& entry : *matrix) std::cin >> entry;
    }
    answer.resize(size);
    std::iota(answer.begin(), answer.end(), 1);
    for (int last = size - 1; last > 0; last--) std::swap(answer[last], answer[random.below(last + 1)]);
  }
  long long flow(int from, int to) { return flows[from * size + to]; }
  long long distance(int from, int to) { return distances[(answer[from] - 1) * size + answer[to] - 1]; }
  long long rise(Random& random) {
    one = random.below(size);
    other = random.below(size);
    long long sum = (flow(one, one) - flow(other, other)) * (distance(other, other) - distance(one, one)) +
                    (flow(one, other) - flow(other, one)) * (distance(other, one) - distance(one, other));
    for (int third = 0; third < size; third++) {
      if (third == one || third == other) continue;
      sum += (flow(third, one) - flow(third, other)) * (distance(third, other) - distance(third, one)) +
             (flow(one, third) - flow(other, third)) * (distance(other, third) - distance(one, third));
    }
    return sum;
  }
  void apply() { std::swap(answer[one], answer[other]); }
};

template <class Problem>
void anneal(Random random, double seconds, double hot, double cold) {
  const auto began = std::chrono::steady_clock::now();
  Problem problem(random);
  auto best = problem.answer;
  long long cost = 0, bestCost = 0;
  // Copying a large answer at each record would take most of the time.
  const int stepsPerLook = problem.answer.size() > 200 ? 4096 : 1;
  for (double progress = 0; progress < 1;) {
    const double temperature = hot * std::pow(cold / hot, progress);
    for (int step = 1; step <= 4096; step++) {
      const long long rise = problem.rise(random);
      if (rise <= 0 || (rise < 20 * temperature && random.fraction() < std::exp(-rise / temperature))) {
        problem.apply();
        cost += rise;
      }
      if (cost < bestCost && step % stepsPerLook == 0) bestCost = cost, best = problem.answer;
    }
    progress = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() / seconds;
  }
  for (int value : best) std::cout << value << '\n';
}

int main(int, char** arguments) {
  std::ios::sync_with_stdio(false);
  const auto run = std::string(arguments[1]) == "qap" ? anneal<Assignment> : anneal<MaxCut>;
  run({std::stoull(arguments[2])}, std::stod(arguments[3]), std::stod(arguments[4]), std::stod(arguments[5]));
}
