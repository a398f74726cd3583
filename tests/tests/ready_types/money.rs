use std::cmp::Ordering;

use vo_core::json;
use vo_core::types::Currency::{self, EUR, USD};
use vo_core::types::Money;
use vo_tests::random::for_seeds;
use vo_tests::refusal;

use crate::{assert_limit, assert_refused, fuzz};

fn usd(cents: i64) -> Money {
    Money::new(cents, USD)
}

#[test]
fn arithmetic_stays_within_a_currency() {
    assert_eq!(usd(5).checked_add(usd(7)), Ok(usd(12)));
    assert_eq!(usd(5).checked_sub(usd(7)), Ok(usd(-2)));
    assert_eq!(usd(5).checked_mul(-3), Ok(usd(-15)));
    assert_eq!(usd(5).checked_neg(), Ok(usd(-5)));
    assert_eq!(usd(5).checked_cmp(usd(-7)), Ok(Ordering::Greater));

    let euro = Money::new(5, EUR);
    for mixed in [usd(5).checked_add(euro), usd(5).checked_sub(euro), Money::checked_sum([usd(5), euro], USD)]
    {
        assert_eq!(mixed.unwrap_err().to_string(), "must be in USD, not EUR");
    }
    assert_eq!(refusal(usd(5).checked_cmp(euro)), [":currency_mismatch"]);
}

#[test]
fn overflow_is_an_error() {
    let (max, min) = (usd(i64::MAX), usd(i64::MIN));
    let sum = Money::checked_sum([max, max], USD);
    for result in
        [max.checked_add(usd(1)), min.checked_sub(usd(1)), min.checked_mul(-1), min.checked_neg(), sum]
    {
        assert_eq!(refusal(result), [":overflow"]);
    }
}

#[test]
fn a_sum_needs_only_its_total_to_fit() {
    assert_eq!(Money::checked_sum([i64::MAX, 5, -6].map(usd), USD), Ok(usd(i64::MAX - 1)));
    assert_eq!(Money::checked_sum([], USD), Ok(usd(0)));
}

#[test]
fn left_over_units_go_to_the_shares_cut_most() {
    assert_eq!(usd(100).allocate(&[1, 1, 1]).unwrap(), [34, 33, 33].map(usd));
    assert_eq!(usd(-100).allocate(&[0, 1, 2]).unwrap(), [0, -33, -67].map(usd));
    assert_eq!(refusal(usd(1).allocate(&[])), [":ratios"]);
    assert_eq!(refusal(usd(1).allocate(&[0, 0])), [":ratios"]);
}

#[test]
fn allocation_loses_no_minor_unit() {
    for_seeds(2000, |rng| {
        let amount = usd([i64::MIN, i64::MAX, rng.i64(..), rng.i64(-50..50)][rng.usize(..4)]);
        let mut ratios: Vec<_> =
            (0..rng.u8(..6)).map(|_| [0, u64::MAX, rng.u64(..9)][rng.usize(..3)]).collect();
        ratios.push(rng.u64(1..));
        let shares = amount.allocate(&ratios).unwrap();
        let total: i128 = ratios.iter().copied().map(i128::from).sum();
        for (share, &ratio) in shares.iter().zip(&ratios) {
            let exact = i128::from(amount.value()) * i128::from(ratio) / total;
            assert!((i128::from(share.value()) - exact).abs() <= i128::from(ratio > 0));
        }
        assert_eq!(Money::checked_sum(shares, USD), Ok(amount));
    });
}

#[test]
fn a_currency_is_stored_as_its_letters_and_read_in_any_case() {
    assert_eq!(serde_json::to_string(&usd(1250)).unwrap(), r#"{"value":1250,"currency":"USD"}"#);
    assert_eq!(json::from_str(r#"{"value":1250,"currency":" usd"}"#), Ok(usd(1250)));
    assert_eq!(refusal(json::from_str::<Money>(r#"{"value":12.5,"currency":"USD"}"#)), ["value:type"]);
    assert_eq!("\u{feff}Ｅｕｒ".parse(), Ok(EUR));
    assert_refused::<Currency>("one_of", &["", "BTC", "US"]);
    assert_limit::<Currency>("EUR", 64);
    fuzz::<Currency>(&["usd", "EUR ", " pln "], str::parse);
}

#[test]
fn minor_units_are_those_of_iso_4217() {
    use Currency::*;
    let units = [JPY, HUF, MGA, IQD, CLF, HRK, DEM, XAU].map(Currency::minor_units);
    assert_eq!(units, [Some(0), Some(2), Some(2), Some(3), Some(4), Some(2), None, None]);
}

/// Stored rows depend on every code and on its scale. Add new codes here; never move or remove one.
#[test]
fn the_table_only_grows() {
    let released = [
        (
            None,
            "ADP AFA ALK AOK AON AOR ARA ARP ARY ATS AYM AZM BAD BEC BEF BEL BGJ BGK BGL BOP BRB BRC BRE \
            BRN BRR BUK BYB CHC CSD CSJ CSK CYP DDM DEM ECS ECV EEK ESA ESB ESP FIM FRF GEK GHC GHP GNE \
            GNS GQE GRD GWE GWP HRD IEP ILP ILR ISJ ITL LAJ LSM LTT LUC LUF LUL LVR MGF MLF MTL MTP MVQ \
            MXP MZE MZM NIC NLG PEH PEI PES PLZ PTE RHD ROK ROL RUR SDD SDP SIT SKK SRG SUR TJR TMM TPE \
            TRL UAK UGS UGW UYN UYP VEB VNC XAG XAU XBA XBB XBC XBD XDR XEU XFO XFU XPD XPT XRE XSU XTS \
            XUA XXX YDD YUD YUM YUN ZAL ZRN ZRZ ZWC ZWD ZWN ZWR",
        ),
        (Some(0), "BIF BYR CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"),
        (
            Some(2),
            "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN \
            BZD CAD CDF CHE CHF CHW CNY COP COU CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP \
            GBP GEL GHS GIP GMD GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT \
            LAK LBP LKR LRD LSL LTL LVL MAD MDL MGA MKD MMK MNT MOP MRO MRU MUR MVR MWK MXN MXV MYR MZN \
            NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP \
            SLE SLL SOS SRD SSP STD STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN USS UYU \
            UZS VED VEF VES WST XAD XCD XCG YER ZAR ZMK ZMW ZWG ZWL",
        ),
        (Some(3), "BHD IQD JOD KWD LYD OMR TND"),
        (Some(4), "CLF UYW"),
    ];
    for (units, codes) in released {
        let found = Currency::VARIANTS.iter().filter(|code| code.minor_units() == units);
        assert_eq!(found.map(Currency::as_str).collect::<Vec<_>>().join(" "), codes);
    }
    assert!(Currency::VARIANTS.is_sorted_by_key(Currency::as_str));
}

#[test]
fn an_amount_tells_its_sign_and_its_digits() {
    assert_eq!(Money::zero(USD), usd(0));
    assert_eq!([-1, 0, 1].map(|cents| usd(cents).is_zero()), [false, true, false]);
    assert_eq!([-1, 0, 1].map(|cents| usd(cents).is_negative()), [true, false, false]);
    assert_eq!([usd(-5).checked_abs(), usd(5).checked_abs()], [Ok(usd(5)), Ok(usd(5))]);
    assert_eq!(refusal(usd(i64::MIN).checked_abs()), [":overflow"]);
    let amounts = [usd(-5), usd(i64::MIN), Money::new(1250, Currency::JPY), Money::new(1250, Currency::IQD)];
    assert_eq!(amounts.map(Money::to_decimal_string), ["-0.05", "-92233720368547758.08", "1250", "1.250"]);
    for money in amounts {
        assert_eq!(Money::parse_with(&money.to_decimal_string(), money.currency(), '.'), Ok(money));
    }
}

#[test]
fn a_currency_has_its_iso_name_and_number() {
    use Currency::*;
    assert_eq!([GBP, DEM].map(Currency::name), ["Pound Sterling", "Deutsche Mark"]);
    assert_eq!([EUR, ALL, XFO].map(Currency::numeric_code), [Some(978), Some(8), None]);
}

#[test]
fn serde_can_have_an_amount_as_text() {
    use vo_core::types::money_as_text;

    #[vo_core::value_object]
    struct Bill {
        #[serde(with = "money_as_text")]
        total: Money,
        #[serde(default, with = "money_as_text")]
        tip: Option<Money>,
        #[serde(with = "money_as_text")]
        lines: Vec<Money>,
    }

    let bill = Bill::new(Money::new(1250, EUR), None, vec![usd(-5)]);
    let text = r#"{"total":"12.50 EUR","tip":null,"lines":["-0.05 USD"]}"#;
    assert_eq!(serde_json::to_string(&bill).unwrap(), text);
    assert_eq!(json::from_str(text).as_ref(), Ok(&bill));
    assert_eq!(json::from_str(r#"{"total":"eur 12,5","lines":["(0.05 USD)"]}"#).as_ref(), Ok(&bill));
    assert_eq!(bincode::deserialize::<Bill>(&bincode::serialize(&bill).unwrap()).unwrap(), bill);
    let bad = r#"{"total":"12.50","lines":["1 USD","0.001 USD"]}"#;
    assert_eq!(refusal(json::from_str::<Bill>(bad)), ["lines[1]:decimals", "total:currency"]);
}
