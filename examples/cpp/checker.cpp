// A checker in AtCoder's convention: called as `checker INPUT OUTPUT`, it prints `Score = N`, 0 if invalid.
#include <fstream>
#include <iostream>
#include <string>

int refuse(const char* reason) {
  std::cout << reason << "\nScore = 0\n";
  return 0;
}

int main(int, char** arguments) {
  std::ifstream input(arguments[1]), output(arguments[2]);
  long long count, room, total = 0;
  input >> count >> room;
  std::string word;
  for (long long weight, value; count-- > 0 && input >> weight >> value;) {
    if (!(output >> word) || (word != "0" && word != "1")) return refuse("expected 0 or 1 for each item");
    if (word == "0") continue;
    room -= weight;
    total += value;
  }
  if (output >> word) return refuse("there are more choices than items");
  if (room < 0) return refuse("the items do not fit");
  std::cout << "Score = " << total << '\n';
}
