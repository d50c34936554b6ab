// Ratchet starts this many times, as `solver SEED SECONDS BEST NAME`, and keeps the best answer that it prints.
// The input comes on standard input. BEST is a file with the best answer so far, and NAME is the input's name.
//
// Put your problem in place of this one: split the input's numbers into two sides with sums as close as can be.
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <random>
#include <string>
#include <vector>

int main(int, char** arguments) {
  using Clock = std::chrono::steady_clock;
  std::mt19937 random(std::stoul(arguments[1]));
  const auto deadline = Clock::now() + std::chrono::duration<double>(std::stod(arguments[2]));
  std::ifstream best(arguments[3]);

  std::vector<long long> numbers;
  for (long long number; std::cin >> number;) numbers.push_back(number);
  std::vector<int> signs(numbers.size(), 1);
  for (int& sign : signs) best >> sign;  // The file may be empty, which leaves 1.

  long long gap = 0;
  for (size_t i = 0; i < numbers.size(); i++) gap += signs[i] * numbers[i];
  auto flip = [&](size_t i) {
    signs[i] = -signs[i];
    gap += 2 * signs[i] * numbers[i];
  };
  while (!numbers.empty() && Clock::now() < deadline) {
    const long long before = std::llabs(gap);
    std::vector<size_t> move(1 + random() % 8);
    for (size_t& i : move) flip(i = random() % numbers.size());
    if (std::llabs(gap) > before)
      for (size_t i : move) flip(i);
  }

  for (int sign : signs) std::cout << sign << '\n';
}
