// Ratchet starts this many times, as `solver SEED SECONDS BEST NAME`, and keeps the best answer that it prints.
// The input comes on standard input. BEST is a file with the best answer so far, and NAME is the input's name.
//
// Put your problem in place of this one: split the input's numbers into two sides with sums as close as can be.
use std::io::Read;
use std::time::{Duration, Instant};
use std::{env, fs, io};

/// Xorshift, since the standard library has no random numbers.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % limit
    }
}

fn numbers_in(text: &str) -> Vec<i64> {
    text.split_whitespace().map_while(|word| word.parse().ok()).collect()
}

fn main() {
    let arguments: Vec<String> = env::args().collect();
    let mut random = Random(arguments[1].parse::<u64>().unwrap() + 1);
    let deadline = Instant::now() + Duration::from_secs_f64(arguments[2].parse().unwrap());

    let mut input = String::new();
    io::stdin().read_to_string(&mut input).unwrap();
    let numbers = numbers_in(&input);
    let mut signs = numbers_in(&fs::read_to_string(&arguments[3]).unwrap());
    signs.resize(numbers.len(), 1); // The file may be empty.

    let mut gap: i64 = signs.iter().zip(&numbers).map(|(sign, number)| sign * number).sum();
    let mut flip = |i: usize| {
        signs[i] = -signs[i];
        2 * signs[i] * numbers[i]
    };
    while !numbers.is_empty() && Instant::now() < deadline {
        let places: Vec<usize> = (0..=random.below(8)).map(|_| random.below(numbers.len())).collect();
        let before = gap.abs();
        gap += places.iter().map(|&i| flip(i)).sum::<i64>();
        if gap.abs() > before {
            gap += places.iter().map(|&i| flip(i)).sum::<i64>();
        }
    }

    for sign in signs {
        println!("{sign}");
    }
}
