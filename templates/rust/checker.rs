// Called as `checker INPUT OUTPUT`. It prints `Score = N`, or says what is wrong and exits with 1.
use std::{env, fs, process};

fn read_argument(index: usize) -> String {
    let bytes = fs::read(env::args().nth(index).unwrap()).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

fn main() {
    let (input, output) = (read_argument(1), read_argument(2));
    let numbers: Vec<i64> = input.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let signs: Vec<i64> = output.split_whitespace().map(|word| word.parse().unwrap_or(0)).collect();

    if signs.len() != numbers.len() || signs.iter().any(|sign| ![1, -1].contains(sign)) {
        println!("expected 1 or -1 for each number");
        process::exit(1);
    }
    let gap: i64 = signs.iter().zip(&numbers).map(|(sign, number)| sign * number).sum();
    println!("Score = {}", gap.abs());
}
