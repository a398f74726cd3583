use vo_core::types::Phone;
use vo_tests::refusal;

use crate::{assert_limit, assert_refused, fuzz};

#[test]
fn international_text_gives_e164() {
    for text in [
        "+44 20 7946 0958",
        "(+44) (0)20-7946.0958",
        "tel:+442079460958",
        "\u{202a}＋４４\u{a0}20\u{2011}7946 0958\u{202c}",
    ] {
        assert_eq!(text.parse::<Phone>().unwrap().to_string(), "+442079460958", "{text:?}");
    }
}

#[test]
fn national_text_is_read_in_a_region() {
    for (text, region, e164) in [
        ("601 234 567", "PL", "+48601234567"),
        ("0048 601 234 567", " pl", "+48601234567"),
        ("+48 601 234 567", "US", "+48601234567"),
        ("06 6988 4857", "IT", "+390669884857"),
        ("8 800 765-43-21", "RU", "+78007654321"),
    ] {
        assert_eq!(Phone::parse_in(text, region), Phone::try_new(e164));
        assert_eq!(e164.parse::<Phone>().unwrap().as_str(), e164);
    }
    for region in ["", "UK", "POL", "é"] {
        assert_eq!(refusal(Phone::parse_in("601 234 567", region)), [":region"]);
    }
}

#[test]
fn it_is_formatted_for_home_and_abroad() {
    let phone = Phone::try_new("+442079460958").unwrap();
    assert_eq!([phone.national(), phone.international()], ["020 7946 0958", "+44 20 7946 0958"]);
    assert_eq!(serde_json::to_string(&phone).unwrap(), "\"+442079460958\"");
}

#[test]
fn a_bad_number_names_the_cause() {
    assert_refused::<Phone>("country_code", &["601 234 567", "+999 601 234 567"]);
    assert_refused::<Phone>("numbering_plan", &["", "+48 601", "+48 601 234 567 890"]);
    assert_refused::<Phone>(
        "character",
        &["+48 601 234 567 ext. 2", "+48 601 234 567#2", "+1 800 FLOWERS", "48+601"],
    );
    assert_limit::<Phone>("+48601234567", 250);
}

#[test]
fn two_numbers_are_not_joined_into_one() {
    assert_refused::<Phone>(
        "ambiguous",
        &[
            "+49 89 62987140 / 41",
            "+49 89/62987140/-41",
            "+43 1 5880123 (24)",
            "+48 601 234 567 / 601 234 568",
        ],
    );
    assert_eq!(refusal(Phone::parse_in("089 / 62987140 / 41", "DE")), [":ambiguous"]);
    for (text, region, e164) in [
        ("089 / 62987140", "DE", "+498962987140"),
        ("+49 (0)89 / 629871-40", "DE", "+498962987140"),
        ("033203 / 12345", "DE", "+493320312345"),
        ("0470/12/34/56", "BE", "+32470123456"),
    ] {
        assert_eq!(Phone::parse_in(text, region), Phone::try_new(e164));
    }
}

#[test]
fn a_load_checks_only_the_shape() {
    for stored in ["+999123456", "+4402079460958"] {
        let phone: Phone = serde_json::from_value(stored.into()).unwrap();
        assert_eq!([phone.national(), phone.international()], [stored; 2]);
    }
    for malformed in ["48601234567", "+0601234567", "+48 60123456x", "+4860123456ż"] {
        assert_eq!(refusal(Phone::try_new(malformed)), [":e164"]);
    }
    assert_eq!(refusal(Phone::try_new("+1234567890123456")), [":len"]);
}

#[test]
fn no_text_panics() {
    let samples =
        ["+48 601 234 567", "+49 (0)30 1234567", "8 (800) 765-43-21", "+54 9 11 2345-6789", "+39 000"];
    fuzz::<Phone>(&samples, str::parse);
    fuzz(&samples, |text| Phone::parse_in(text, "RU"));
}

#[test]
fn a_stored_international_number_loses_its_layout_and_nothing_else() {
    let cases = [
        ("+55 (12) 3923-5555", "+551239235555"),
        (" +1 780.428.9482 ", "+17804289482"),
        ("+44 (0)20 7946 0958", "+442079460958"),
        ("+31 020 6223130", "+31206223130"),
        // In Italy the zero is part of the number.
        ("+39 06 39733434", "+390639733434"),
        // No plan has it, which a load never asks.
        ("+48 123", "+48123"),
        ("+310206223130", "+310206223130"),
    ];
    for (stored, held) in cases {
        assert_eq!(Phone::try_new(stored).unwrap().as_str(), held);
    }
    for stored in ["1 (780) 836-9987", "+1 780 428 9482 x12", "+49 711 2842222 / 23", "+", "+0 12345"] {
        assert!(Phone::try_new(stored).is_err(), "{stored}");
    }
}

#[test]
fn it_comes_back_from_text_and_binary_formats() {
    vo_tests::random::for_seeds(100, |rng| {
        let phone = Phone::try_new(format!("+48{}", rng.u32(1000..))).unwrap();
        let mut cbor = Vec::new();
        ciborium::into_writer(&phone, &mut cbor).unwrap();
        let back: [Phone; 7] = [
            serde_json::from_str(&serde_json::to_string(&phone).unwrap()).unwrap(),
            serde_json::from_value(serde_json::to_value(&phone).unwrap()).unwrap(),
            rmp_serde::from_slice(&rmp_serde::to_vec_named(&phone).unwrap()).unwrap(),
            ron::from_str(&ron::to_string(&phone).unwrap()).unwrap(),
            rmp_serde::from_slice(&rmp_serde::to_vec(&phone).unwrap()).unwrap(),
            bincode::deserialize(&bincode::serialize(&phone).unwrap()).unwrap(),
            ciborium::from_reader(&cbor[..]).unwrap(),
        ];
        assert_eq!(back.each_ref(), [&phone; 7]);
    });
}
