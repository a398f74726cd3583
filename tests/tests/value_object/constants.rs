//! `new_const`, and `new` in a `const`.

use std::borrow::Cow;

use vo_core::types::{Currency, Money};
use vo_core::value_object;

const MOST: u8 = 100;

#[value_object(validate(range(1..=MOST - 1, code = "quantity"), range(0..)))]
#[derive(Copy)]
struct Quantity(u8);

#[value_object]
struct Line {
    name: Cow<'static, str>,
    #[value(copy)]
    quantity: Quantity,
    #[value(validate(range(-5..5)))]
    shelf: Option<i8>,
    #[value(validate(range(0..=1)))]
    discount: f32,
}

#[test]
fn a_constant_equals_what_the_gate_gives() {
    const DOZEN: Quantity = Quantity::new_const(12);
    const LINE: Line = Line::new_const(Cow::Borrowed("eggs"), DOZEN, Some(-5), -0.0);
    const EGGS: [(); DOZEN.get() as usize] = [(); 12];
    assert_eq!(Quantity::try_new(12), Ok(DOZEN));
    assert_eq!(Line::try_new("eggs".into(), DOZEN, Some(-5), 0.0), Ok(LINE));
    assert!(LINE.discount().is_sign_positive() && EGGS.len() == 12);
}

#[test]
fn at_run_time_it_refuses_exactly_what_the_gate_does() {
    let panics = |make: &(dyn Fn() + std::panic::RefUnwindSafe)| std::panic::catch_unwind(make).is_err();
    for count in [0, 1, 99, 100] {
        assert_eq!(panics(&|| _ = Quantity::new_const(count)), Quantity::try_new(count).is_err(), "{count}");
    }
    let one = Quantity::new_const(1);
    for (shelf, discount) in [(None, 1.0), (Some(4), 0.0), (Some(5), 0.0), (Some(-6), 0.0), (None, f32::NAN)]
    {
        assert_eq!(
            panics(&|| _ = Line::new_const("".into(), one, shelf, discount)),
            Line::try_new("".into(), one, shelf, discount).is_err()
        );
    }
}

#[test]
fn a_type_without_rules_has_a_const_new() {
    #[value_object]
    struct Pair<T> {
        left: T,
        right: Vec<T>,
    }
    #[value_object]
    struct Note(String);

    const PRICE: Money = Money::new(1250, Currency::USD);
    const PAIR: Pair<Money> = Pair::new(PRICE, Vec::new());
    const BLANK: Note = Note::new_const(String::new());
    assert_eq!((PAIR.left().to_string(), BLANK), ("12.50 USD".to_owned(), Note::new("")));
}

#[test]
fn a_limit_from_a_function_and_a_name_of_ones_own_still_compile() {
    #[value_object(validate(range(1..=String::from("abc").len())))]
    struct Computed(usize);

    #[value_object]
    struct Flagged {
        new_const: bool,
    }

    #[value_object(validate(range(1..)), without(new_const))]
    struct Own(u8);

    impl Own {
        fn new_const() -> u8 {
            7
        }
    }
    assert!(Computed::try_new(4).is_err() && Flagged::new(true).new_const() && Own::new_const() == 7);
}

#[test]
fn no_money_is_a_constant() {
    use vo_core::types::{Currency, Money};
    const NOTHING: Money = Money::zero(Currency::EUR);
    assert_eq!(NOTHING.to_string(), "0.00 EUR");
}
