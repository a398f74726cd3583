use vo_core::types::Currency::{self, *};
use vo_core::types::Money;
use vo_tests::refusal;

use crate::{assert_limit, assert_parses_back, assert_refused, fuzz};

#[track_caller]
fn assert_reads(currency: Currency, value: i64, texts: &[&str]) {
    for text in texts {
        assert_eq!(Money::parse_in(text, currency), Ok(Money::new(value, currency)), "{text:?}");
    }
}

#[track_caller]
fn assert_refused_in(currency: Currency, code: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(refusal(Money::parse_in(text, currency)), [format!(":{code}")], "{text:?}");
    }
}

#[test]
fn it_prints_with_the_currencys_decimals() {
    let printed = [USD, JPY, KWD, CLF, XAU].map(|currency| Money::new(1250, currency).to_string());
    assert_eq!(printed, ["12.50 USD", "1250 JPY", "1.250 KWD", "0.1250 CLF", "1250 XAU"]);
    assert_eq!(format!("{:>11.1}", Money::new(-5, USD)), "  -0.05 USD");
}

#[test]
fn every_currency_parses_back() {
    for &currency in Currency::VARIANTS {
        for value in [0, -1, 1234, -123_456, 12_345_678, i64::MIN, i64::MAX] {
            assert_parses_back(&Money::new(value, currency));
        }
    }
}

#[test]
fn from_str_takes_a_code_on_either_side() {
    for text in ["12.50 USD", "usd12,5", "USD $12.50", "$12.50 USD", "+12.5000USD"] {
        assert_eq!(text.parse(), Ok(Money::new(1250, USD)), "{text}");
    }
    assert_refused::<Money>("currency", &["12.50", "$12.50", "12.50 BTC", "€12.50 USD", ""]);
    assert_refused::<Money>("currency_mismatch", &["EUR 12.50 USD"]);
}

#[test]
fn every_way_of_grouping_gives_the_same_amount() {
    assert_reads(EUR, 765_432_109, &["7654321.09", "7,654,321.09", "7.654.321,09", "76,54,321.09"]);
    assert_reads(
        EUR,
        765_432_109,
        &["7'654'321.09", "7’654’321,09", "7 654\u{a0}321,09", "7\u{202f}654\u{202f}321.09"],
    );
    assert_reads(EUR, 765_432_109, &["７，６５４，３２１．０９", "٧٬٦٥٤٬٣٢١٫٠٩", "\u{feff}७६,५४,३२१.०९\r\n"]);
    assert_refused_in(
        EUR,
        "number",
        &["", "€", "1,23,4", "1 2", "12,34.56", "1.234.56", "1,234 567.00", "1e3"],
    );
    assert_refused_in(EUR, "number", &["0,123,456", "12\t345", "10-20"]);
}

#[test]
fn every_way_of_writing_a_debt_gives_the_same_amount() {
    assert_reads(
        USD,
        -950,
        &["-$9.50", "$-9.50", "\u{2212}9,50 $", "$ 9.50-", "9.50 $-", "($9.50)", "$(9.50)"],
    );
    assert_reads(USD, -950, &["(9.50) USD", "\u{200f}\u{200e}-9.50\u{a0}\u{200f}US$", "\u{61c}–9.50"]);
    assert_refused_in(USD, "sign", &["--9", "(-9)", "(9", "-9-", "9 (USD)", "9 - USD"]);
}

#[test]
fn a_dash_for_no_cents_is_not_a_minus() {
    assert_reads(CHF, 120_000, &["Fr. 1'200.–", "1.200,-", "1200.-- CHF"]);
    assert_reads(SEK, 120_000, &["1 200:-"]);
    assert_reads(INR, 120_000, &["Rs.1200/-"]);
}

#[test]
fn a_symbol_may_hold_dots_and_letters() {
    assert_reads(DKK, 5000, &["kr.50", "50 kr.", "50 KR", "kr. 50,00"]);
    assert_reads(PAB, 5000, &["B/.50", "B/. 50.00"]);
    assert_reads(CAD, 50, &["$.50", "CA$0.50", "0,50 $ CA", "C$ .5"]);
    assert_reads(BHD, 50, &["0.050 د.ب.\u{200f}"]);
    assert_reads(XOF, 50, &["50 F\u{202f}CFA"]);
    assert_reads(JPY, 50, &["￥50", "JP¥50", "50円"]);
    assert_reads(CVE, 1250, &["12$50"]);
    assert_refused_in(ZAR, "ambiguous", &["R.50"]);
}

#[test]
fn a_mark_of_anything_else_is_refused() {
    assert_refused_in(USD, "currency_mismatch", &["5 EUR", "cad 5"]);
    assert_refused_in(
        USD,
        "currency",
        &["€5", "R$5", "CA$5", "5¢", "$5k", "5 million", "5%", "5²", "\u{202e}51"],
    );
    assert_refused_in(MMK, "currency", &["5k"]);
}

#[test]
fn a_lone_separator_before_three_digits_is_read_only_where_it_is_safe() {
    assert_reads(JPY, 4321, &["4,321", "4.321"]);
    assert_reads(KWD, 4321, &["4.321"]);
    assert_reads(KWD, 321, &["0,321"]);
    assert_reads(KWD, 7_654_321, &["7654,321", "7,654.321"]);
    assert_refused_in(KWD, "ambiguous", &["1,234"]);
    for currency in [USD, TND, CLF, XAU] {
        assert_refused_in(currency, "ambiguous", &["4,321", "4.321"]);
    }
}

#[test]
fn nothing_is_rounded_or_cut_off() {
    assert_refused_in(USD, "decimals", &["0.125", "1234.567", "1.2345", "1,000.001"]);
    assert_refused_in(JPY, "decimals", &["12.5"]);
    assert_refused_in(DEM, "decimals", &["12,50"]);
    assert_refused_in(USD, "overflow", &["92233720368547758.08", &"9".repeat(200)]);
    assert_limit::<Money>("1 USD", 256);
    assert_refused_in(USD, "len", &[&"0".repeat(257)]);
}

#[test]
fn no_text_panics() {
    let samples = ["-1,234.50 DKK", "(kr.9 876,5)", "dkk 12,-", "٣٫٥ د.ك.", "$.5 usd"];
    fuzz::<Money>(&samples, str::parse);
    fuzz(&samples, |text| Money::parse_in(text, DKK));
}

#[test]
fn a_known_separator_settles_what_is_ambiguous() {
    let error = Money::parse_in("$1,000", USD).unwrap_err();
    assert!(error.to_string().contains("Money::parse_with"), "{error}");
    for (text, currency, separator, minor) in [
        ("$1,000", USD, '.', 100_000),
        ("$1,000", USD, ',', 100),
        ("£1,299", GBP, '.', 129_900),
        ("-1.299 €", EUR, ',', -129_900),
        ("1,234", KWD, ',', 1234),
        ("1.234", IQD, ',', 1_234_000),
        ("₹12,34,567.5", INR, '.', 123_456_750),
        ("١٬٢٣٤٫٥", EGP, '.', 123_450),
        ("1.299,- kr", DKK, ',', 129_900),
        ("1 299,-", NOK, '.', 129_900),
        ("$.5", USD, '.', 50),
        ("$12.", USD, '.', 1200),
        ("1.204, 07 €", EUR, ',', 120_407),
    ] {
        assert_eq!(Money::parse_with(text, currency, separator), Ok(Money::new(minor, currency)), "{text}");
    }
}

#[test]
fn text_that_contradicts_the_separator_is_refused() {
    for text in ["1,50", "1.234,50", "1.000.000", "$,500", "1.299,-", "1. 5", "1. 500", ""] {
        assert_eq!(refusal(Money::parse_with(text, USD, '.')), [":number"], "{text}");
    }
    assert_eq!(refusal(Money::parse_with("1.000.", USD, '.')), [":currency"]);
    assert_eq!(refusal(Money::parse_with("1.234", USD, '.')), [":decimals"]);
    assert_eq!(refusal(Money::parse_with("1.234", JPY, '.')), [":decimals"]);
    assert_eq!(refusal(Money::parse_with("1 234", USD, ' ')), [":separator"]);
    for separator in ['.', ',', '\u{66b}'] {
        fuzz(&["$1,234.50", "-1.234,5", "12,-", "($ 8. 94)", "١٢٫٥"], |text| {
            Money::parse_with(text, USD, separator)
        });
    }
}
