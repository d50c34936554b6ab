// Called as `checker INPUT OUTPUT`. It prints `Score = N`, or says what is wrong and exits with 1.
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <string>

int refuse() {
  std::cout << "expected 1 or -1 for each number\n";
  return 1;
}

int main(int, char** arguments) {
  std::ifstream input(arguments[1]), output(arguments[2]);
  long long gap = 0;
  std::string sign;
  for (long long number; input >> number;) {
    if (!(output >> sign) || (sign != "1" && sign != "-1")) return refuse();
    gap += std::stoi(sign) * number;
  }
  if (output >> sign) return refuse();
  std::cout << "Score = " << std::llabs(gap) << '\n';
}
