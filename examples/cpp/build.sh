set -e
g++ -O2 -o build/solver solver.cpp
g++ -O2 -o build/checker checker.cpp
