// Knapsack by annealing. Input: `n capacity`, then n lines `weight value`. Answer: 0 or 1 for each item.
#include <chrono>
#include <cmath>
#include <fstream>
#include <iostream>
#include <random>
#include <string>
#include <vector>

struct Item {
  long long weight, value;
};

int main(int, char** arguments) {
  const auto began = std::chrono::steady_clock::now();
  std::mt19937 random(std::stoul(arguments[1]));
  const double seconds = std::stod(arguments[2]);
  std::ifstream bestSoFar(arguments[3]);

  size_t count;
  long long room, value = 0;
  std::cin >> count >> room;
  std::vector<Item> items(count);
  std::vector<int> taken(count);
  double meanValue = 0;
  for (size_t i = 0; i < count; i++) {
    std::cin >> items[i].weight >> items[i].value;
    bestSoFar >> taken[i];  // The file is empty at first, which leaves 0.
    room -= taken[i] * items[i].weight;
    value += taken[i] * items[i].value;
    meanValue += double(items[i].value) / count;
  }

  auto toggle = [&](size_t i) {
    const int sign = taken[i] ? -1 : 1;
    taken[i] += sign;
    room -= sign * items[i].weight;
    value += sign * items[i].value;
  };
  std::vector<int> best = taken;
  long long bestValue = value;
  std::exponential_distribution<double> tolerance;
  for (double progress = 0; progress < 1;) {
    const double temperature = 0.3 * meanValue * std::pow(0.02, progress);
    for (int step = 0; step < 1000; step++) {
      // Toggle one item, or two.
      const size_t one = random() % count, other = random() % count;
      const long long before = value;
      toggle(one);
      if (other != one) toggle(other);
      if (room < 0 || before - value > temperature * tolerance(random)) {
        toggle(one);
        if (other != one) toggle(other);
      } else if (value > bestValue) {
        best = taken;
        bestValue = value;
      }
    }
    progress = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() / seconds;
  }
  for (int isTaken : best) std::cout << isTaken << '\n';
}
