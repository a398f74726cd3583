//! Each built-in rule, at its edges.

use std::ops::Bound;

use vo_core::{Error, Param, Violation, value_object};
use vo_tests::refusal;

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().violations()[0].to_string()
}

#[test]
fn normalisers_run_in_order_and_before_validators() {
    fn without_dashes(text: String) -> String {
        text.replace('-', "")
    }
    #[value_object(validate(len(4)), normalize(trim, uppercase, with = without_dashes, nfc))]
    struct Code(String);
    assert_eq!(Code::try_new("\u{a0}a-ß-e\u{301}\n").unwrap().as_str(), "ASSÉ");
}

#[test]
fn the_whole_value_is_normalised_before_its_fields_are_checked() {
    #[value_object(normalize(with = |pair| PairParts { low: pair.low.min(pair.high), high: pair.low.max(pair.high) }))]
    struct Pair {
        low: i8,
        #[value(validate(range(0..)))]
        high: i8,
    }
    assert_eq!(Pair::try_new(5, -1).unwrap().into_parts(), PairParts { low: -1, high: 5 });
}

#[test]
fn len_counts_characters_items_or_bytes() {
    const MOST: usize = 3;
    #[value_object]
    struct Sizes {
        #[value(validate(len(2..=MOST)))]
        characters: String,
        #[value(validate(len(..4, bytes)))]
        bytes: String,
        #[value(validate(len(1..)))]
        items: Vec<u8>,
    }
    assert!(Sizes::try_new("🦀🦀🦀", "€", vec![0]).is_ok());
    assert_eq!(
        Sizes::try_new("🦀", "🦀", vec![]).unwrap_err().to_string(),
        "invalid Sizes: characters: must have 2 to 3 characters; bytes: must have at most 3 bytes; items: must have at least 1 item"
    );
    assert_eq!(refusal(Sizes::try_new("abcd", "", vec![0])), ["characters:len"]);
}

#[test]
fn range_takes_any_bounds() {
    const MAX: i32 = 10;
    #[value_object(validate(range(-MAX..MAX)))]
    struct Offset(i32);

    #[value_object(validate(range((Bound::Excluded(0.0), Bound::Unbounded))))]
    struct Positive(f64);

    assert!(Offset::try_new(-10).is_ok() && Offset::try_new(9).is_ok() && Offset::try_new(-11).is_err());
    let error = Offset::try_new(10).unwrap_err();
    let violation = &error.violations()[0];
    assert_eq!(violation.message(), "must be at least -10 and less than 10");
    assert_eq!(
        violation.params().collect::<Vec<_>>(),
        [("min", &Param::Integer(-10)), ("exclusive_max", &Param::Integer(10))]
    );
    assert_eq!(message(Positive::try_new(-0.0)), "must be greater than 0");
}

#[test]
fn one_of_takes_a_list_or_a_constant() {
    const SIDES: &[u8] = &[4, 6, 20];
    #[value_object(validate(one_of("S", "M")))]
    struct Size(String);

    #[value_object(validate(one_of = SIDES))]
    struct Die(u8);

    assert!(Size::try_new("M").is_ok() && Die::try_new(20).is_ok());
    assert_eq!(message(Size::try_new("XL")), "must be one of S, M (got \"XL\")");
    assert_eq!(message(Die::try_new(5)), "must be one of 4, 6, 20");
}

#[test]
fn regex_matches_and_a_bad_constant_refuses_instead_of_panicking() {
    const BROKEN: &str = "(";
    #[value_object(validate(regex("^[a-z]+$")))]
    struct Slug(String);

    #[value_object(validate(regex = BROKEN))]
    struct Never(String);

    assert!(Slug::try_new("abc").is_ok());
    assert_eq!(message(Slug::try_new("abc\n")), "must match the pattern ^[a-z]+$");
    assert!(message(Never::try_new("(")).contains("does not compile"));
}

#[test]
fn a_rule_can_carry_its_own_message() {
    fn no_spaces(text: &str) -> Result<(), Violation> {
        if text.contains(' ') { Err(Violation::new("spaces", "has spaces")) } else { Ok(()) }
    }
    #[value_object(validate(len(..=2, message = "is too long"), with(no_spaces, message = "must be one word"), not_empty(message = "is needed")))]
    struct Word(String);
    assert_eq!(Word::try_new("a b").unwrap_err().to_string(), "invalid Word: is too long; must be one word");
    assert_eq!(refusal(Word::try_new("a b")), [":len", ":spaces"]);
    assert_eq!(message(Word::try_new("")), "is needed");
}

#[test]
fn a_predicate_is_a_rule_too() {
    #[value_object(validate(with = str::is_ascii, with(|text: &str| !text.contains(' '), message = "must be one word")))]
    struct Word(String);
    assert!(Word::try_new("a").is_ok());
    assert_eq!(Word::try_new("ż ż").unwrap_err().to_string(), "invalid Word: is not valid; must be one word");
}

#[test]
fn one_rule_can_report_several_violations() {
    fn even(numbers: &[u8]) -> Result<(), Error> {
        let odd = numbers.iter().enumerate().filter(|(_, number)| *number % 2 == 1);
        Error::check(odd.map(|(index, _)| Violation::new("even", "must be even").at(&format!("[{index}]"))))
    }
    #[value_object]
    struct Evens {
        #[value(validate(with = even))]
        numbers: Vec<u8>,
    }
    assert_eq!(refusal(Evens::try_new(vec![1, 2, 3])), ["numbers[0]:even", "numbers[2]:even"]);
}

#[test]
fn on_an_option_a_rule_applies_to_the_value_inside() {
    #[value_object]
    struct Profile {
        #[value(normalize(trim), validate(not_empty))]
        nickname: Option<String>,
    }
    assert_eq!(Profile::try_new(None).unwrap().nickname(), None);
    assert_eq!(Profile::try_new(Some(" a ".into())).unwrap().nickname().unwrap(), "a");
    assert_eq!(refusal(Profile::try_new(Some(" ".into()))), ["nickname:not_empty"]);
}

#[test]
fn floats_are_finite_and_have_one_zero_wherever_they_stand() {
    #[value_object]
    struct Readings {
        #[value(validate(range(-1.0..=1.0)))]
        plain: f32,
        optional: Option<f64>,
        many: Vec<Option<(f64, f64)>>,
    }
    let zeros = Readings::try_new(-0.0, Some(-0.0), vec![Some((-0.0, 0.0))]).unwrap();
    assert_eq!(
        format!("{zeros:?}"),
        "Readings { plain: 0.0, optional: Some(0.0), many: [Some((0.0, 0.0))] }"
    );
    assert_eq!(
        refusal(Readings::try_new(f32::NAN, Some(f64::INFINITY), vec![None, Some((0.0, f64::NAN))])),
        ["plain:finite", "optional:finite", "many[1][1]:finite"]
    );
}

#[test]
fn whole_numbers_bound_a_float() {
    use std::ops::Bound::{Excluded, Included};

    #[value_object]
    struct Reading {
        #[value(validate(range(0..=100)))]
        percent: f64,
        #[value(validate(range((Excluded(-1), Included(0.5))), one_of(0, -1, 0.5)))]
        step: Option<f32>,
    }

    assert!(Reading::try_new(100.0, Some(0.0)).is_ok());
    assert_eq!(refusal(Reading::try_new(100.5, Some(-1.0))), ["percent:range", "step:range"]);
}
