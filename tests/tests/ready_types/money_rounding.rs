use bigdecimal::{BigDecimal, RoundingMode, ToPrimitive};
use vo_core::Error;
use vo_core::types::Currency::{self, CLF, EUR, JPY, KWD, USD, XAU};
use vo_core::types::Money;
use vo_core::types::Rounding::{self, *};
use vo_tests::random::{Rng, for_seeds};
use vo_tests::refusal;

const MODES: [(Rounding, RoundingMode); 6] = [
    (HalfUp, RoundingMode::HalfUp),
    (HalfEven, RoundingMode::HalfEven),
    (TowardZero, RoundingMode::Down),
    (AwayFromZero, RoundingMode::Up),
    (Floor, RoundingMode::Floor),
    (Ceiling, RoundingMode::Ceiling),
];

fn eur(cents: i64) -> Money {
    Money::new(cents, EUR)
}

/// Small ones make ties likely.
fn any_number(rng: &mut Rng) -> i64 {
    [i64::MIN, i64::MAX, rng.i64(..), rng.i64(..) >> 32, rng.i64(-20..=20), rng.i64(-20..=20)][rng.usize(..6)]
}

fn any_currency(rng: &mut Rng) -> Currency {
    [EUR, JPY, KWD, CLF, XAU][rng.usize(..5)]
}

fn in_minor_units(amount: BigDecimal, currency: Currency) -> BigDecimal {
    amount * BigDecimal::from(10_i64.pow(currency.minor_units().unwrap_or(0).into()))
}

/// Counts the ties, so that a test can show that it met some.
fn assert_rounds(exact: &BigDecimal, to: Currency, ours: impl Fn(Rounding) -> Result<Money, Error>) -> u32 {
    for (rounding, mode) in MODES {
        match exact.with_scale_round(0, mode).to_i64() {
            Some(minor) => assert_eq!(ours(rounding), Ok(Money::new(minor, to)), "{exact} {rounding:?}"),
            None => assert_eq!(refusal(ours(rounding)), [":overflow"], "{exact} {rounding:?}"),
        }
    }
    u32::from(!exact.is_integer() && exact.double().is_integer())
}

#[test]
fn each_mode_rounds_as_its_name_says() {
    let rounded = |tenths| MODES.map(|(mode, _)| eur(tenths).checked_scale(1, 10, mode).unwrap().value());
    assert_eq!(rounded(25), [3, 2, 2, 3, 2, 3]);
    assert_eq!(rounded(-25), [-3, -2, -2, -3, -3, -2]);
    assert_eq!(rounded(35), [4, 4, 3, 4, 3, 4]);
    assert_eq!(rounded(-1), [0, 0, 0, -1, -1, 0]);
    assert_eq!(rounded(20), [2; 6]);
}

#[test]
fn only_the_result_of_scaling_needs_to_fit() {
    assert_eq!(eur(1050).checked_scale(19, 100, HalfUp), Ok(eur(200)));
    assert_eq!(eur(i64::MIN).checked_scale(i64::MIN, i64::MIN, Floor), Ok(eur(i64::MIN)));
    assert_eq!(refusal(eur(i64::MIN).checked_scale(1, -1, Floor)), [":overflow"]);
    assert_eq!(refusal(eur(0).checked_scale(1, 0, Floor)), [":denominator"]);
}

#[test]
fn scaling_agrees_with_bigdecimal() {
    let mut ties = 0;
    for_seeds(3000, |rng| {
        let [value, numerator, denominator] = [(); 3].map(|()| any_number(rng));
        if denominator != 0 {
            // Its 100 digits tell any such quotient from a whole number and from a tie.
            let exact = BigDecimal::from(value) * BigDecimal::from(numerator) / BigDecimal::from(denominator);
            ties += assert_rounds(&exact, EUR, |mode| eur(value).checked_scale(numerator, denominator, mode));
        }
    });
    assert!(ties > 20, "{ties}");
}

#[test]
fn converting_agrees_with_bigdecimal() {
    let mut ties = 0;
    for_seeds(3000, |rng| {
        let mut digits = || (0..[0, 1, 4, 45][rng.usize(..4)]).map(|_| rng.digit(10)).collect::<String>();
        let rate = format!("0{}.{}5", digits(), digits());
        let (money, to) = (Money::new(any_number(rng), any_currency(rng)), any_currency(rng));
        let [amount, factor] =
            [&money.to_decimal_string(), &rate].map(|text| text.parse::<BigDecimal>().unwrap());
        ties +=
            assert_rounds(&in_minor_units(amount * factor, to), to, |mode| money.convert(&rate, to, mode));
    });
    assert!(ties > 20, "{ties}");
}

#[test]
fn a_rate_is_a_decimal_above_zero() {
    for rate in ["1.0832", " 1,0832", "１.０８３２", "1.08320000000000000000000000000000000000000000001"]
    {
        assert_eq!(eur(10_000).convert(rate, USD, HalfEven), Ok(Money::new(10_832, USD)), "{rate}");
    }
    assert_eq!(eur(100).convert("162.505", JPY, Floor), Ok(Money::new(162, JPY)));
    assert_eq!(eur(0).convert(&"9".repeat(256), JPY, Floor), Ok(Money::zero(JPY)));
    for rate in ["", "0", "0.00", "-1", "1,083", "1e3", "NaN", "19%", "1.2.3", &"9".repeat(257)] {
        assert_eq!(refusal(eur(1).convert(rate, USD, HalfUp)), [":rate"], "{rate}");
    }
    crate::fuzz(&["1.0832", "0,5", "16 250.75"], |rate| eur(1999).convert(rate, JPY, HalfUp));
}

#[cfg(feature = "rust_decimal")]
#[test]
fn a_decimal_is_exact_or_rounded_on_request() {
    use rust_decimal::Decimal;

    assert_eq!(eur(-1250).to_decimal().to_string(), "-12.50");
    assert_eq!(Money::from_decimal(Decimal::new(125_000, 4), EUR), Ok(eur(1250)));
    assert_eq!(refusal(Money::from_decimal(Decimal::new(12_505, 3), EUR)), [":decimals"]);
    assert_eq!(refusal(Money::from_decimal(Decimal::MIN, CLF)), [":overflow"]);
    for_seeds(1000, |rng| {
        let money = Money::new(any_number(rng), any_currency(rng));
        assert_eq!(Money::from_decimal(money.to_decimal(), money.currency()), Ok(money));
        let amount = Decimal::from_i128_with_scale(rng.i128(..) >> rng.u8(33..128), rng.u32(..=28));
        let exact = in_minor_units(amount.to_string().parse().unwrap(), money.currency());
        assert_rounds(&exact, money.currency(), |mode| {
            Money::from_decimal_rounded(amount, money.currency(), mode)
        });
    });
}
