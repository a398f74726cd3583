//! Constructing a trimmed, lower-cased, length-checked string, beside nutype.

use nutype::nutype;
use vo_core::value_object;
use vo_tests::random::Rng;

use crate::duel::{Bench, Mode, Stopwatch};
use crate::report;

#[value_object(normalize(trim, lowercase), validate(len(3..=20)))]
struct Ours(String);

#[nutype(sanitize(trim, lowercase), validate(len_char_min = 3, len_char_max = 20), derive(AsRef))]
struct Peer(String);

const ASCII: &[&str] = &["ada", "grace.hopper", "linus_t", "margaret", "dennis-ritchie", "ken", "barbara.l"];
const INTERNATIONAL: &[&str] = &["zoë", "małgorzata", "josé.garcía", "дмитрий", "ελένη", "田中太郎", "björn"];

struct Input {
    title: &'static str,
    stems: &'static [&'static str],
    spell: fn(String) -> String,
    is_clean: bool,
}

const INPUTS: &[Input] = &[
    Input { title: "clean ASCII", stems: ASCII, spell: |name| name, is_clean: true },
    Input { title: "clean, not ASCII", stems: INTERNATIONAL, spell: |name| name, is_clean: true },
    Input { title: "padded and capitalised ASCII", stems: ASCII, spell: as_typed, is_clean: false },
    Input {
        title: "padded and capitalised, not ASCII",
        stems: INTERNATIONAL,
        spell: as_typed,
        is_clean: false,
    },
    Input {
        title: "refused as too long",
        stems: ASCII,
        spell: |name| name + ".of.the.far.north",
        is_clean: false,
    },
];

fn as_typed(name: String) -> String {
    let mut letters = name.chars();
    format!(" {}{} ", letters.next().unwrap().to_uppercase(), letters.as_str())
}

pub fn run(bench: &Bench) {
    for input in INPUTS {
        let mut rng = Rng::with_seed(1);
        let mut name = || format!("{}{}", input.stems[rng.usize(..input.stems.len())], rng.u16(..1000));
        let texts: Vec<_> = (0..bench.size(10_000)).map(|_| (input.spell)(name())).collect();
        let expected: Vec<_> =
            texts.iter().map(|text| Peer::try_new(text).ok().map(Peer::into_inner)).collect();
        let target = if input.is_clean {
            0.7
        } else if expected[0].is_some() {
            1.0
        } else {
            2.0
        };
        bench
            .duel(input.title, |watch| construct(watch, &texts, &expected, Ours::try_new))
            .peer("nutype", Some(target), |watch| construct(watch, &texts, &expected, Peer::try_new))
            .count_instructions()
            .run(201);
        if input.is_clean && !matches!(bench.mode, Mode::Counted { .. }) {
            assert!(texts.into_iter().all(keeps_its_buffer));
            report::print_fact("each value keeps the buffer of its input");
        }
    }
}

/// Each text is handed over as a `String` of its own, as serde and Diesel do.
fn construct<V: AsRef<str>, E>(
    watch: &mut Stopwatch,
    texts: &[String],
    expected: &[Option<String>],
    try_new: impl Fn(String) -> Result<V, E>,
) {
    let (texts, mut values) = (texts.to_vec(), Vec::with_capacity(texts.len()));
    watch.time(|| values.extend(texts.into_iter().map(|text| try_new(text).ok())));
    let values = values.iter().map(|value| value.as_ref().map(V::as_ref));
    assert!(values.eq(expected.iter().map(Option::as_deref)));
}

fn keeps_its_buffer(text: String) -> bool {
    let buffer = text.as_ptr();
    Ours::try_new(text).is_ok_and(|value| value.as_str().as_ptr() == buffer)
}
