//! Unit enums and enums with data.

use vo_core::{json, value_object};
use vo_tests::refusal;

use crate::shapes::Username;

#[value_object]
#[derive(Copy, PartialOrd, Ord, Default)]
enum Plan {
    #[default]
    Free,
    #[value(rename = "Professional", alias = "Pro")]
    Pro = 7,
    #[cfg(not(test))]
    Hidden,
}

#[test]
fn a_unit_enum_goes_by_its_names() {
    assert_eq!(Plan::VARIANTS.iter().map(Plan::to_string).collect::<Vec<_>>(), ["Free", "Professional"]);
    assert_eq!(["Professional", "Pro"].map(|name| name.parse::<Plan>().unwrap()), [Plan::Pro; 2]);
    assert_eq!(serde_json::to_string(&Plan::Pro).unwrap(), "\"Professional\"");
    assert_eq!(serde_json::from_str::<Plan>("\"Pro\"").unwrap(), Plan::Pro);
    assert_eq!((Plan::default(), Plan::Pro as u8), (Plan::Free, 7));
    assert!(Plan::Free < Plan::Pro);
}

#[test]
fn an_unknown_name_is_refused_with_the_valid_ones() {
    let expected = "invalid Plan: must be one of Free, Professional (got \"free\")";
    assert_eq!(Plan::try_new("free").unwrap_err().to_string(), expected);
    assert!(serde_json::from_str::<Plan>("\"free\"").unwrap_err().to_string().starts_with(expected));
}

#[test]
fn normalisers_apply_to_the_name() {
    #[value_object(normalize(trim, lowercase), rename_all = "kebab-case", default = Self::InStock)]
    enum Stock {
        InStock,
        SoldOut,
    }
    assert_eq!(" SOLD-out ".parse::<Stock>().unwrap(), Stock::SoldOut);
    assert_eq!(Stock::default().as_str(), "in-stock");
}

#[test]
fn every_case_gives_the_names_that_serde_gives() {
    macro_rules! check {
        ($($case:literal)*) => {$({
            #[value_object]
            #[serde(rename_all = $case)]
            enum Ours { HTTPServer2, NotFound }
            #[derive(serde::Serialize)]
            #[serde(rename_all = $case)]
            enum Theirs { HTTPServer2, NotFound }
            assert_eq!(serde_json::json!(Ours::VARIANTS), serde_json::json!([Theirs::HTTPServer2, Theirs::NotFound]));

            #[value_object]
            #[serde(rename_all = $case)]
            struct Fields { check_in_2: u8 }
            let key = serde_json::json!(Fields::new(0)).as_object().unwrap().keys().next().unwrap().clone();
            assert_eq!(refusal(json::from_str::<Fields>("{}")), [format!("{key}:required")]);
        })*};
    }
    check!("lowercase" "UPPERCASE" "PascalCase" "camelCase" "snake_case" "SCREAMING_SNAKE_CASE" "kebab-case" "SCREAMING-KEBAB-CASE");
}

#[test]
fn an_enum_with_data_holds_valid_types() {
    #[value_object(rename_all = "snake_case")]
    enum Contact {
        Nobody,
        User(Username),
        Team { lead: Username, deputy: Username },
    }
    let user = Contact::User(Username::try_new("ada").unwrap());
    assert_eq!(json::from_str::<Contact>(r#"{"user":" ADA"}"#).unwrap(), user);
    assert_eq!(format!("{user:?} {:?}", Contact::Nobody), "User(Username(\"ada\")) Nobody");
    assert_eq!(
        refusal(json::from_str::<Contact>(r#"{"team":{"lead":"x","deputy":"y"}}"#)),
        ["team.deputy:len", "team.lead:len"]
    );
    assert_eq!(refusal(json::from_str::<Contact>(r#""robot""#)), [":one_of"]);
}

#[test]
fn the_attribute_value_serves_clap_too() {
    use clap::ValueEnum;

    #[value_object]
    #[derive(ValueEnum)]
    #[value(rename_all = "UPPER")]
    enum Speed {
        #[value(rename = "quick", alias = "rapid", name = "fast", help = "In a day")]
        Express,
        Slow,
        #[value(skip)]
        Unknown,
    }
    let from_clap = |name| <Speed as ValueEnum>::from_str(name, false).ok();
    assert_eq!(
        ["fast", "rapid", "SLOW", "UNKNOWN"].map(from_clap),
        [Some(Speed::Express), Some(Speed::Express), Some(Speed::Slow), None]
    );
    assert_eq!(
        (Speed::try_new("rapid").unwrap().as_str(), Speed::try_new("Unknown")),
        ("quick", Ok(Speed::Unknown))
    );
    assert!(Speed::try_new("fast").is_err());
}
