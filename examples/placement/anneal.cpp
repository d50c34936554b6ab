// Simulated annealing for either objective, from a fresh start. A move puts one job on another machine.
// Usage: anneal SEED SECONDS HOT COLD < INPUT
#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

using Row = std::vector<long long>;
using Jobs = std::vector<int>;

// More would spend less on reading the clock, and overrun the time by more.
const int STEPS_PER_CLOCK_READING = 100;

int jobs, machines;
bool isTotalTime;
std::vector<Jobs> needs, neededBy;
std::vector<Row> runTime, transfer;
std::vector<int> machineOf;

std::vector<Row> readTable(int rows) {
  std::vector<Row> table(rows, Row(machines));
  for (Row& row : table)
    for (long long& entry : row) std::cin >> entry;
  return table;
}

void readInput() {
  int pairs, kind;
  std::cin >> jobs >> pairs >> machines >> kind;
  isTotalTime = kind == 1;
  needs.resize(jobs);
  neededBy.resize(jobs);
  for (int first, second; pairs-- > 0 && std::cin >> first >> second;) {
    needs[second - 1].push_back(first - 1);
    neededBy[first - 1].push_back(second - 1);
  }
  runTime = readTable(jobs);
  transfer = readTable(machines);
}

// The part of the total time that depends on one job's machine.
long long timeOf(int job) {
  const int machine = machineOf[job];
  long long time = runTime[job][machine];
  for (int other : needs[job]) time += transfer[machineOf[other]][machine];
  for (int other : neededBy[job]) time += transfer[machine][machineOf[other]];
  return time;
}

// The same simulation as in rules.ts. The vectors are static so that a call allocates nothing.
long long lastFinish() {
  static Row readyAt, idleAt;
  static Jobs needsLeft, waiting;
  readyAt.assign(jobs, 0);
  idleAt.assign(machines, 0);
  needsLeft.resize(jobs);
  for (int job = 0; job < jobs; job++) {
    needsLeft[job] = needs[job].size();
    if (needsLeft[job] == 0) waiting.push_back(job);
  }
  const auto startOf = [](int job) { return std::max(readyAt[job], idleAt[machineOf[job]]); };
  const auto startsBefore = [&](int one, int other) {
    return std::make_pair(startOf(one), one) < std::make_pair(startOf(other), other);
  };
  while (!waiting.empty()) {
    std::swap(*std::min_element(waiting.begin(), waiting.end(), startsBefore), waiting.back());
    const int job = waiting.back(), machine = machineOf[job];
    waiting.pop_back();
    idleAt[machine] = startOf(job) + runTime[job][machine];
    for (int other : neededBy[job]) {
      readyAt[other] = std::max(readyAt[other], idleAt[machine] + transfer[machine][machineOf[other]]);
      if (--needsLeft[other] == 0) waiting.push_back(other);
    }
  }
  return *std::max_element(idleAt.begin(), idleAt.end());
}

int main(int, char** arguments) {
  const auto began = std::chrono::steady_clock::now();
  std::mt19937 random(std::stoul(arguments[1]));
  const double seconds = std::stod(arguments[2]);
  const double hot = std::stod(arguments[3]), cold = std::stod(arguments[4]);
  readInput();

  // Temperatures are multiples of 1 + the mean transfer time, so that the same values suit many inputs.
  double unit = 1;
  for (const Row& row : transfer) unit += std::accumulate(row.begin(), row.end(), 0.0) / machines / machines;

  // Each job starts on its fastest machine. The total time is counted from that start: only changes matter.
  for (const Row& row : runTime) machineOf.push_back(std::min_element(row.begin(), row.end()) - row.begin());
  long long cost = isTotalTime ? 0 : lastFinish(), bestCost = cost;
  std::vector<int> best = machineOf;

  std::exponential_distribution<double> tolerance;
  for (double progress = 0; progress < 1;) {
    const double temperature = unit * hot * std::pow(cold / hot, progress);
    for (int step = 0; step < STEPS_PER_CLOCK_READING; step++) {
      const int job = random() % jobs, oldMachine = machineOf[job];
      const long long before = isTotalTime ? timeOf(job) : cost;
      machineOf[job] = random() % machines;
      const long long change = (isTotalTime ? timeOf(job) : lastFinish()) - before;
      if (change > temperature * tolerance(random)) machineOf[job] = oldMachine;
      else cost += change;
      if (cost < bestCost) {
        best = machineOf;
        bestCost = cost;
      }
    }
    progress = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count() / seconds;
  }
  for (int machine : best) std::cout << machine + 1 << '\n';
}
