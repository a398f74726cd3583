//! Seeded values, as varied as a real table's.

use vo_core::types::{Currency, Email, Latitude, Location, Longitude, Money, OpenHours};
use vo_tests::random::Rng;

const PLACES: &[(&str, &str)] = &[
    ("Kraków", "Małopolskie"),
    ("São Paulo", "São Paulo"),
    ("Malmö", "Skåne"),
    ("東京", "関東"),
    ("Αθήνα", "Αττική"),
    ("Singapore", ""),
    ("San Francisco", "California"),
    ("Manchester", "England"),
    ("Lima", "Lima"),
    ("Nairobi", "Nairobi County"),
    ("Rotterdam", "Zuid-Holland"),
    ("Melbourne", "Victoria"),
];

/// From one span a week to twelve. `{open}` and `{close}` vary from shop to shop.
const SCHEDULES: &[&str] = &[
    "Mo-Fr {open}-{close}",
    "Mo-Fr {open}-{close}; Sa 10:00-14:00",
    "Mo-Su {open}-{close}",
    "Tu-Su {open}-13:00,14:30-{close}",
    "Th-Sa {close}-02:00",
    "Sa,Su {open}-{close}",
    "24/7",
];

const NAMES: &[&str] = &["anna.nowak", "info", "j.smith", "orders", "kontakt", "maria_silva", "hello+shop"];
const DOMAINS: &[&str] = &["example.com", "mail.example.org", "corner-shop.example", "example.co.uk"];
const CURRENCIES: &[Currency] = &[
    Currency::USD,
    Currency::EUR,
    Currency::PLN,
    Currency::JPY,
    Currency::BRL,
    Currency::GBP,
    Currency::SEK,
];

pub struct Values {
    rng: Rng,
    schedules: Vec<OpenHours>,
}

impl Values {
    pub fn new() -> Self {
        let mut rng = Rng::with_seed(1);
        let mut time = |hours| format!("{:02}:{:02}", rng.u8(hours), 15 * rng.u8(..4));
        let schedules = SCHEDULES.iter().cycle().take(20 * SCHEDULES.len()).map(|schedule| {
            schedule.replace("{open}", &time(6..12)).replace("{close}", &time(16..23)).parse().unwrap()
        });
        Self { schedules: schedules.collect(), rng }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// Unique for each id. One in ten is absent, and one in a hundred is not ASCII.
    pub fn email(&mut self, id: i32) -> Option<Email> {
        let (name, domain) = match self.rng.u8(..100) {
            0..10 => return None,
            10 => ("zoë", "bücher.example"),
            _ => (self.pick(NAMES), self.pick(DOMAINS)),
        };
        Some(Email::try_new(format!("{name}{id}@{domain}")).unwrap())
    }

    pub fn money(&mut self) -> Money {
        Money::new(self.rng.i64(-1_000_000..1_000_000_000), self.pick(CURRENCIES))
    }

    pub fn open_hours(&mut self) -> OpenHours {
        self.schedules[self.rng.usize(..self.schedules.len())].clone()
    }

    fn location(&mut self) -> Location {
        let (city, region) = self.pick(PLACES);
        let mut degrees = |most: i32| f64::from(self.rng.i32(-most * 100_000..most * 100_000)) / 1e5;
        let (longitude, latitude) = (Longitude::try_new(degrees(180)), Latitude::try_new(degrees(90)));
        Location::try_new(city, region, longitude.unwrap(), latitude.unwrap()).unwrap()
    }

    /// `count` locations in no order, among which each of `distinct` comes equally often.
    pub fn locations(&mut self, count: usize, distinct: usize) -> Vec<Location> {
        let distinct: Vec<_> = (0..distinct).map(|_| self.location()).collect();
        let mut locations: Vec<_> = distinct.iter().cycle().take(count).cloned().collect();
        self.rng.shuffle(&mut locations);
        locations
    }
}
