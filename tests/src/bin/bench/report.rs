//! The printed table.

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Instructions,
    Kibibytes,
}

impl Unit {
    fn show(self, figure: f64) -> String {
        match self {
            Self::Seconds if figure < 1.0 => format!("{:.2} ms", figure * 1e3),
            Self::Seconds => format!("{figure:.2} s"),
            Self::Instructions => format!("{:.2} M ins", figure / 1e6),
            Self::Kibibytes => format!("{:.1} MiB", figure / 1024.0),
        }
    }
}

/// What was measured in each round.
pub struct Figures<'a> {
    pub unit: Unit,
    pub ours: &'a [f64],
    pub peer: &'a [f64],
}

impl Figures<'_> {
    /// The ratio is taken round by round, between neighbours in time.
    pub fn print(&self, peer_name: &str, target: Option<f64>) {
        let ratios: Vec<f64> = self.ours.iter().zip(self.peer).map(|(ours, peer)| ours / peer).collect();
        let [low, ratio, high] = quartiles(&ratios);
        let verdict = match target {
            None => "",
            Some(target) if high <= target => "holds",
            Some(target) if ratio <= target => "holds, within noise",
            Some(target) if low <= target => "MISSED, within noise",
            Some(_) => "MISSED",
        };
        let [ours, peer] = [self.ours, self.peer].map(|samples| self.unit.show(quartiles(samples)[1]));
        let spread = if ratios.len() > 1 { format!("{low:.2}-{high:.2}") } else { String::new() };
        let target = target.map_or_else(String::new, |target| format!("{target:.2}"));
        print_line([peer_name, &ours, &peer, &format!("{ratio:.3}"), &spread, &target, verdict]);
    }
}

fn quartiles(samples: &[f64]) -> [f64; 3] {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    let last = sorted.len() - 1;
    [sorted[last / 4], sorted[last / 2], sorted[last - last / 4]]
}

pub fn print_heading() {
    print_line(["beside", "ours", "peer", "ratio", "quartiles", "at most", ""]);
}

pub fn print_title(case: &str, title: &str) {
    println!("{case}: {title}");
}

/// Something that was checked rather than measured.
pub fn print_fact(fact: &str) {
    println!("  checked: {fact}");
}

fn print_line([name, ours, peer, ratio, spread, target, verdict]: [&str; 7]) {
    let line = format!("  {name:<40}{ours:>14}{peer:>14}{ratio:>8}{spread:>13}{target:>9}  {verdict}");
    println!("{}", line.trim_end());
}
