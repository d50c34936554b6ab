// Downloads of one small problem, in each contest's layout. An answer is a number up to the input's, and is its score.

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** As little of testlib's interface as the checker uses. */
const TESTLIB = `#include <cstdio>
#include <cstdlib>
struct InStream {
  FILE* file;
  int readInt() { int number = -1; return fscanf(file, "%d", &number) == 1 ? number : -1; }
} inf, ouf, ans;
enum TResult { _ok, _wa };
void registerTestlibCmd(int, char** argv) { inf = {fopen(argv[1], "r")}; ouf = {fopen(argv[2], "r")}; ans = {fopen(argv[3], "r")}; }
void quitf(TResult, const char* why) { fprintf(stderr, "wrong answer %s\\n", why); exit(1); }
void quitp(int points) { fprintf(stderr, "points %d\\n", points); exit(7); }
`;

/** Its points are the answer times the jury's number, so they show that the jury's file was found. */
export const testlibDownload = under('round', {
  'check.cpp': `#include "testlib.h"
int main(int argc, char** argv) {
  registerTestlibCmd(argc, argv);
  const int answer = ouf.readInt();
  if (answer < 1 || answer > inf.readInt()) quitf(_wa, "out of range");
  quitp(answer * ans.readInt());
}
`,
  'files/testlib.h': TESTLIB,
  'files/gen.cpp': '#include "testlib.h"\n',
  'statement.md': 'Minimize the waste.\n',
  'tests/01': '7\n',
  'tests/01.a': '2\n',
  'tests/02': '9\n',
  'tests/02.a': '3\n',
});

/** Its score is the answer times the flag's number. */
export const kattisDownload = under('round', {
  'problem.yaml':
    'type: scoring\nvalidation: custom score\nvalidator_flags: times 10 # a weight\ngrading:\n  objective: min\n',
  'data/sample/1.in': '7\n',
  'data/sample/1.ans': '1\n',
  'data/secret/1.in': '9\n',
  'data/secret/1.ans': '2\n',
  'data/invalid_input/2.in': 'x\n',
  'input_validators/test/3.in': 'x\n',
  'submissions/accepted/a.cpp': '',
  'output_validators/range/validate.h':
    '#include <stdio.h>\n#include <stdlib.h>\nconst int ACCEPTED = 42, REJECTED = 43;\n',
  'output_validators/range/validate.cc': `#include "validate.h"
int main(int, char** argv) {
  int most, answer;
  if (fscanf(fopen(argv[1], "r"), "%d", &most) != 1 || scanf("%d", &answer) != 1 || answer > most) return REJECTED;
  char path[4096];
  snprintf(path, sizeof path, "%s/score.txt", argv[3]);
  fprintf(fopen(path, "w"), "%d\\n", answer * atoi(argv[5]));
  return ACCEPTED;
}
`,
});

/** The newer form of the same, with a validator in Python. */
export const newKattisDownload = under('round', {
  'problem.yaml': 'type: [scoring, submit-answer]\n',
  'data/secret/test_group.yaml': 'output_validator_args:\n  - times\n  - 1e2\n',
  'data/secret/a.in': '7\n',
  'data/secret/a.ans': '',
  'output_validator/limits.py': 'ACCEPTED, REJECTED = 42, 43\n',
  'output_validator/validate.py': `import sys
from limits import ACCEPTED, REJECTED
answer = int(input())
if answer > int(open(sys.argv[1]).read()):
    sys.exit(REJECTED)
with open(sys.argv[3] + "/score.txt", "w") as score:
    print(answer * float(sys.argv[5]), file=score)
sys.exit(ACCEPTED)
`,
});

export const atcoderDownload = under('round/tools', {
  'Cargo.toml': '[package]\nname = "tools"\nversion = "0.1.0"\nedition = "2021"\n',
  'README.md': 'Run `cargo run -r --bin vis in.txt out.txt`.\n',
  'seeds.txt': '0\n1\n',
  'in/0000.txt': '7\n',
  'in/0001.txt': '9\n',
  'page.html': '<svg/>',
  'src/lib.rs': `pub const PAGE: &str = include_str!("../page.html");
pub fn read(index: usize) -> i64 {
    std::fs::read_to_string(std::env::args().nth(index).unwrap()).unwrap().trim().parse().unwrap_or(0)
}
`,
  'src/bin/gen.rs': 'fn main() {}\n',
  'src/bin/vis.rs': `use tools::*;
fn main() {
    std::fs::write("vis.html", PAGE).unwrap();
    println!("Score = {}", if read(2) <= read(1) { read(2) } else { 0 });
}
`,
});
