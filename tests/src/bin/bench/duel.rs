//! Times ours and its peers in turns, so that a slow spell of the machine falls on all of them.

use std::hint::black_box;
use std::time::Instant;

use crate::callgrind;
use crate::report::{self, Figures, Unit};

#[derive(PartialEq)]
pub enum Mode {
    Full,
    /// Small sizes and one round: checks the results, and judges no figure.
    Smoke,
    /// The child under callgrind, which runs one duel once.
    Counted {
        title: String,
    },
}

/// One run of a case.
pub struct Bench<'m> {
    pub mode: &'m Mode,
    pub case: &'static str,
    /// Which of the case's runs this is: one for each backend.
    pub place: usize,
}

impl Bench<'_> {
    /// A size of the full run, cut down for the other modes.
    pub fn size(&self, full: usize) -> usize {
        match self.mode {
            Mode::Full => full,
            Mode::Smoke => full / 50,
            Mode::Counted { .. } => full / 10,
        }
    }

    /// `ours`, like each peer, prepares what it needs, uses the stopwatch once and checks its result.
    pub fn duel<'a>(&'a self, title: impl Into<String>, ours: impl FnMut(&mut Stopwatch) + 'a) -> Duel<'a> {
        let ours = Side { name: "ours", target: None, run: Box::new(ours) };
        Duel { bench: self, title: title.into(), sides: vec![ours], counts_instructions: false }
    }

    /// Only the full run is held to the targets.
    pub fn judged(&self, target: Option<f64>) -> Option<f64> {
        target.filter(|_| *self.mode == Mode::Full)
    }
}

#[derive(Default)]
pub struct Stopwatch {
    seconds: Vec<f64>,
}

impl Stopwatch {
    /// The result is dropped after the watch has stopped.
    pub fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        // glibc tidies up what the last side freed at the next large allocation, so that comes first.
        drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
        let start = Instant::now();
        callgrind::counted(&mut || result = work.take().map(|work| black_box(work())));
        self.seconds.push(start.elapsed().as_secs_f64());
        result.expect("the work should have run")
    }
}

struct Side<'a> {
    name: &'a str,
    target: Option<f64>,
    run: Box<dyn FnMut(&mut Stopwatch) + 'a>,
}

#[must_use]
pub struct Duel<'a> {
    bench: &'a Bench<'a>,
    title: String,
    /// Ours is the first.
    sides: Vec<Side<'a>>,
    counts_instructions: bool,
}

impl<'a> Duel<'a> {
    /// `target` is the most that ours may take, as a multiple of this peer.
    pub fn peer(mut self, name: &'a str, target: Option<f64>, run: impl FnMut(&mut Stopwatch) + 'a) -> Self {
        self.sides.push(Side { name, target, run: Box::new(run) });
        self
    }

    /// For a target that is finer than a clock's noise.
    pub fn count_instructions(mut self) -> Self {
        self.counts_instructions = true;
        self
    }

    pub fn run(mut self, rounds: usize) {
        let bench = self.bench;
        if let Mode::Counted { title } = bench.mode {
            if *title == self.title {
                self.take_turns(1);
            }
            return;
        }
        let is_full = *bench.mode == Mode::Full;
        report::print_title(bench.case, &self.title);
        let seconds = self.take_turns(if is_full { rounds } else { 1 });
        self.print(Unit::Seconds, &seconds);
        if is_full && self.counts_instructions {
            let counts = callgrind::count(bench, &self.title, self.sides.len());
            self.print(Unit::Instructions, &counts.into_iter().map(|count| vec![count]).collect::<Vec<_>>());
        }
    }

    /// The seconds of each side in each round. The side that starts changes from round to round.
    fn take_turns(&mut self, rounds: usize) -> Vec<Vec<f64>> {
        let mut watches: Vec<_> = self.sides.iter().map(|_| Stopwatch::default()).collect();
        for round in 0..rounds {
            for turn in 0..watches.len() {
                let side = (round + turn) % watches.len();
                (self.sides[side].run)(&mut watches[side]);
                assert_eq!(watches[side].seconds.len(), round + 1, "a side should time itself once a round");
            }
        }
        watches.into_iter().map(|watch| watch.seconds).collect()
    }

    fn print(&self, unit: Unit, samples: &[Vec<f64>]) {
        for (side, peer) in self.sides.iter().zip(samples).skip(1) {
            Figures { unit, ours: &samples[0], peer }.print(side.name, self.bench.judged(side.target));
        }
    }
}
