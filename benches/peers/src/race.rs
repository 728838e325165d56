//! Times contenders in turn, round after round, so that noise falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

type Contender<'a> = Box<dyn FnMut() -> Duration + 'a>;

/// Contenders that do the same work on `bytes` of input.
pub struct Race<'a> {
    title: String,
    bytes: usize,
    contenders: Vec<(&'static str, Contender<'a>)>,
}

/// Each contender's median time.
pub struct Results {
    bytes: usize,
    medians: Vec<(&'static str, Duration)>,
}

impl<'a> Race<'a> {
    pub fn new(title: impl Into<String>, bytes: usize) -> Self {
        Self { title: title.into(), bytes, contenders: Vec::new() }
    }

    /// Adds a contender. Its result is dropped after the clock stops.
    pub fn add<T>(self, name: &'static str, mut work: impl FnMut() -> T + 'a) -> Self {
        self.add_prepared(name, || (), move |()| work())
    }

    /// Adds a contender whose input `prepare` makes before the clock starts.
    pub fn add_prepared<P, T>(
        mut self,
        name: &'static str,
        mut prepare: impl FnMut() -> P + 'a,
        mut work: impl FnMut(&mut P) -> T + 'a,
    ) -> Self {
        let time = move || {
            let mut input = prepare();
            let start = Instant::now();
            let result = black_box(work(black_box(&mut input)));
            let elapsed = start.elapsed();
            drop(result);
            // The allocator puts off merging what was freed; the next contender must not pay for it.
            drop(black_box(vec![0_u8; 100_000]));
            elapsed
        };
        self.contenders.push((name, Box::new(time)));
        self
    }

    /// Runs `rounds` rounds, or as many as the variable `ROUNDS` says, and prints each median.
    pub fn run(mut self, rounds: usize) -> Results {
        let rounds = std::env::var("ROUNDS").map_or(rounds, |it| it.parse().expect("a number"));
        let mut times = vec![Vec::new(); self.contenders.len()];
        for _ in 0..rounds {
            for ((_, time), times) in self.contenders.iter_mut().zip(&mut times) {
                times.push(time());
            }
        }
        let medians = self.contenders.iter().zip(times).map(|(&(name, _), mut times)| {
            times.sort();
            (name, times[times.len() / 2])
        });
        let results = Results { bytes: self.bytes, medians: medians.collect() };
        println!("{} ({} bytes)", self.title, self.bytes);
        for &(name, time) in &results.medians {
            println!("  {name:<36} {:>8.1} MB/s {time:>12.2?}", results.speed(name));
        }
        results
    }
}

impl Results {
    /// A contender's median time.
    pub fn time(&self, name: &str) -> Duration {
        let found = self.medians.iter().find(|(other, _)| *other == name);
        found.unwrap_or_else(|| panic!("no contender is named {name}")).1
    }

    /// A contender's speed in MB/s.
    pub fn speed(&self, name: &str) -> f64 {
        self.bytes as f64 / self.time(name).as_secs_f64() / 1e6
    }

    /// How many times as fast `name` was as the fastest of `peers`.
    pub fn ratio(&self, name: &str, peers: &[&str]) -> f64 {
        self.speed(name) / peers.iter().map(|peer| self.speed(peer)).fold(0.0, f64::max)
    }
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logs: Vec<_> = values.into_iter().map(f64::ln).collect();
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}
