# Ratchet starts this many times, as `solver.py SEED SECONDS BEST NAME`, and keeps the best answer that it prints.
# The input comes on standard input. BEST is a file with the best answer so far, and NAME is the input's name.
#
# Put your problem in place of this one: split the input's numbers into two sides with sums as close as can be.
import random
import sys
import time

random.seed(int(sys.argv[1]))
deadline = time.monotonic() + float(sys.argv[2])

numbers = [int(word) for word in sys.stdin.read().split()]
with open(sys.argv[3]) as best:  # The file may be empty.
    signs = [int(word) for word in best.read().split()] or [1] * len(numbers)

gap = sum(sign * number for sign, number in zip(signs, numbers))
while numbers and time.monotonic() < deadline:
    move = {random.randrange(len(numbers)) for _ in range(random.randint(1, 8))}
    after = gap - 2 * sum(signs[i] * numbers[i] for i in move)
    if abs(after) <= abs(gap):
        gap = after
        for i in move:
            signs[i] = -signs[i]

print(*signs, sep="\n")
