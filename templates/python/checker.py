# Called as `checker.py INPUT OUTPUT`. It prints `Score = N`, or says what is wrong and exits with 1.
import sys
from pathlib import Path

numbers, signs = (Path(file).read_bytes().split() for file in sys.argv[1:3])

if len(signs) != len(numbers) or any(sign not in (b"1", b"-1") for sign in signs):
    sys.exit("expected 1 or -1 for each number")
print("Score =", abs(sum(int(sign) * int(number) for sign, number in zip(signs, numbers))))
