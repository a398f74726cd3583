//! A domain that names neither library.

use chrono::NaiveDate;
use serde_json::{Value, json};
use vo_core::{Violation, value_object};

/// An address.
///
/// # Examples
///
/// ```
/// assert!(true);
/// ```
#[value_object(normalize(trim, lowercase), validate(len(3..=40), regex("@")))]
pub struct Email(String);

#[value_object(sensitive, validate(len(12..)))]
pub struct Password(String);

macro_rules! currencies {
    ($($code:ident)*) => {
        /// A currency.
        #[value_object]
        #[non_exhaustive]
        #[allow(clippy::upper_case_acronyms)]
        pub enum Currency {
            /// The euro.
            EUR,
            $($code),*
        }
    };
}
currencies! {
    AAA AAB AAC AAD AAE AAF AAG AAH AAI AAJ ABA ABB ABC ABD ABE ABF ABG ABH ABI ABJ ACA ACB ACC ACD ACE
    ACF ACG ACH ACI ACJ ADA ADB ADC ADD ADE ADF ADG ADH ADI ADJ AEA AEB AEC AED AEE AEF AEG AEH AEI AEJ
    AFA AFB AFC AFD AFE AFF AFG AFH AFI AFJ AGA AGB AGC AGD AGE AGF AGG AGH AGI AGJ AHA AHB AHC AHD AHE
    AHF AHG AHH AHI AHJ AIA AIB AIC AID AIE AIF AIG AIH AII AIJ AJA AJB AJC AJD AJE AJF AJG AJH AJI AJJ
    BAA BAB BAC BAD BAE BAF BAG BAH BAI BAJ BBA BBB BBC BBD BBE BBF BBG BBH BBI BBJ BCA BCB BCC BCD BCE
    BCF BCG BCH BCI BCJ BDA BDB BDC BDD BDE BDF BDG BDH BDI BDJ BEA BEB BEC BED BEE BEF BEG BEH BEI BEJ
    BFA BFB BFC BFD BFE BFF BFG BFH BFI BFJ BGA BGB BGC BGD BGE BGF BGG BGH BGI BGJ BHA BHB BHC BHD BHE
    BHF BHG BHH BHI BHJ BIA BIB BIC BID BIE BIF BIG BIH BII BIJ BJA BJB BJC BJD BJE BJF BJG BJH BJI BJJ
    CAA CAB CAC CAD CAE CAF CAG CAH CAI CAJ CBA CBB CBC CBD CBE CBF CBG CBH CBI CBJ CCA CCB CCC CCD CCE
    CCF CCG CCH CCI CCJ CDA CDB CDC CDD CDE CDF CDG CDH CDI CDJ CEA CEB CEC CED CEE CEF CEG CEH CEI CEJ
    CFA CFB CFC CFD CFE CFF CFG CFH CFI CFJ CGA CGB CGC CGD CGE CGF CGG CGH CGI CGJ CHA CHB CHC CHD CHE
    CHF CHG CHH CHI CHJ CIA CIB CIC CID CIE CIF CIG CIH CII CIJ CJA CJB CJC CJD CJE CJF CJG CJH CJI
}

/// An amount.
#[value_object]
pub struct Money {
    /// In minor units.
    value: i64,
    currency: Currency,
}

#[value_object(validate(range(-180.0..=180.0)))]
pub struct Longitude(f64);

#[value_object(validate(range(-90.0..=90.0)))]
pub struct Latitude(f64);

#[value_object]
pub struct Location {
    #[value(normalize(trim), validate(not_empty))]
    city: String,
    region: Option<String>,
    longitude: Longitude,
    latitude: Latitude,
}

#[value_object(version = 2, upgrade(from_first_version))]
pub struct OpenHours {
    #[value(validate(len(..=7)))]
    spans: Vec<(u16, u16)>,
}

fn from_first_version(old: Value) -> Result<Value, Violation> {
    match (old.as_str(), old.get("opens").zip(old.get("closes"))) {
        (Some("Mo-Fr 08:00-16:00"), _) => Ok(json!({"spans": [[480, 960]]})),
        (_, Some(span)) => Ok(json!({"spans": [span]})),
        _ => Err(Violation::new("hours", "must be opening hours")),
    }
}

#[value_object(validate(with = ordered))]
pub struct Stay {
    check_in: NaiveDate,
    check_out: NaiveDate,
    #[value(validate(range(1..=8)))]
    guest_count: u8,
}

fn ordered(stay: &StayParts) -> Result<(), Violation> {
    let reversed = || Violation::new("order", "must be after the check-in").at("check_out");
    if stay.check_in < stay.check_out { Ok(()) } else { Err(reversed()) }
}

#[value_object(rename_all = "snake_case")]
pub enum Contact {
    Nobody,
    Mail(Email),
    Team { lead: Email, deputy: Email },
}

#[value_object]
pub struct Shop {
    #[value(validate(len(1..=20)))]
    name: String,
    emails: Vec<Email>,
    balance: Money,
    location: Option<Location>,
    open_hours: Option<OpenHours>,
}

pub fn shop() -> Value {
    json!({
        "name": "Corner",
        "emails": ["a@b.se"],
        "balance": {"value": 5_000_000_000_i64, "currency": "EUR"},
        "location": {"city": "Malmö", "region": null, "longitude": 13.0, "latitude": 55.6},
        "open_hours": {"$v": 2, "spans": [[480, 960]]},
    })
}
