//! What the GraphQL schema says.

use serde_json::json;
use vo_core::value_object;

use crate::domain::{Contact, Email, Shop, Stay};
use crate::service::{Echo, assert_declares, echoed};

#[test]
fn newtypes_are_scalars_enums_enums_and_structs_objects() {
    assert_declares(
        &Echo::<Shop>::new().sdl(),
        &[
            r#"""" An address. """ scalar Email "#,
            r#"""" A currency. """ enum Currency { """ The euro. """ EUR AAA "#,
            r#"""" An amount. """ type Money { """ In minor units. """ value: Int64! currency: Currency! }"#,
            r#"""" An amount. """ input MoneyInput { """ In minor units. """ value: Int64! currency: Currency! }"#,
            "type Shop { name: String! emails: [Email!]! balance: Money! location: Location openHours: OpenHours }",
            "input ShopInput { name: String! emails: [Email!]! balance: MoneyInput! location: LocationInput openHours: OpenHours }",
            "scalar Longitude ",
            "scalar OpenHours ",
        ],
    );
    assert_declares(&Echo::<Contact>::new().sdl(), &["scalar Contact ", "echo(input: Contact!): Contact!"]);
    assert_declares(
        &Echo::<Stay>::new().sdl(),
        &["type Stay { checkIn: NaiveDate! checkOut: NaiveDate! guestCount: Int! }"],
    );
}

#[test]
fn int_is_only_for_what_fits_32_bits() {
    type Alias = u64;
    #[value_object]
    struct Numbers<T> {
        small: i32,
        unsigned: u32,
        aliased: Option<Alias>,
        listed: Vec<i64>,
        generic: T,
    }
    let fields = "{ small: Int! unsigned: Int64! aliased: Int64 listed: [Int64!]! generic: Int64! }";
    assert_declares(
        &Echo::<Numbers<i64>>::new().sdl(),
        &["scalar Int64 ", &format!("type NumbersI64 {fields}"), &format!("input NumbersI64Input {fields}")],
    );
}

#[test]
fn a_name_that_graphql_forbids_is_mended() {
    #[value_object]
    enum Odd {
        #[value(rename = "in-stock")]
        Stocked,
        #[value(rename = "a-b")]
        Hyphen,
        #[value(rename = "a_b")]
        Underscore,
        #[value(rename = "4k")]
        FourK,
        #[value(rename = "true")]
        Yes,
        #[value(rename = "+")]
        Plus,
        #[value(rename = "__x")]
        Reserved,
    }
    let echo = Echo::<Vec<Odd>>::new();
    assert_declares(&echo.sdl(), &["enum Odd { in_stock Hyphen a_b _4k _true Plus _x }"]);
    let names = json!(["in_stock", "Hyphen", "a_b", "_4k", "_true", "Plus", "_x"]);
    assert_eq!(echoed(echo.variable(names.clone(), "")), names);
    assert_eq!(echoed(echo.literal("[in_stock, Hyphen, a_b, _4k, _true, Plus, _x]", "")), names);
    let parsed = <Odd as async_graphql::InputType>::parse(Some("Hyphen".into()));
    assert_eq!(parsed.unwrap().as_str(), "a-b");
}

#[test]
fn fields_never_share_a_name() {
    #[value_object]
    struct Lines {
        line_1: u8,
        line1: u8,
        r#type: u8,
    }
    assert_declares(&Echo::<Lines>::new().sdl(), &["type Lines { line_1: Int! line1: Int! type: Int! }"]);
}

#[test]
fn serdes_skips_and_defaults_hold() {
    #[value_object]
    struct Account {
        email: Email,
        #[serde(skip_serializing)]
        secret: String,
        #[serde(skip_deserializing)]
        is_admin: bool,
        #[serde(default = "twenty")]
        page: u8,
    }
    fn twenty() -> u8 {
        20
    }
    let echo = Echo::<Account>::new();
    assert_declares(
        &echo.sdl(),
        &[
            "type Account { email: Email! isAdmin: Boolean! page: Int! }",
            "input AccountInput { email: Email! secret: String! page: Int }",
        ],
    );
    let answer = echo.literal(r#"{email: "a@b", secret: "s"}"#, "{ isAdmin page }");
    assert_eq!(echoed(answer), json!({"isAdmin": false, "page": 20}));
}

#[test]
fn a_struct_with_a_field_that_graphql_lacks_is_a_scalar() {
    #[value_object]
    struct Spans {
        spans: Vec<(u16, u16)>,
    }
    let echo = Echo::<Spans>::new();
    assert_declares(&echo.sdl(), &["scalar Spans ", "echo(input: Spans!): Spans!"]);
    assert_eq!(echoed(echo.literal("{spans: [[1, 2]]}", "")), json!({"spans": [[1, 2]]}));

    // `Cow` is a type for output only.
    #[value_object]
    struct Title {
        text: std::borrow::Cow<'static, str>,
    }
    let echo = Echo::<Title>::new();
    assert_declares(&echo.sdl(), &["scalar TitleInput ", "type Title { text: String! }"]);
    assert_eq!(echoed(echo.literal(r#"{text: "a"}"#, "{ text }")), json!({"text": "a"}));
}

#[test]
#[should_panic(expected = "`Holder` has no GraphQL form: its field `opaque` has none")]
fn a_struct_with_no_form_at_all_is_named_when_the_schema_is_built() {
    #[derive(Debug, Clone, PartialEq, Eq, Hash)]
    struct Opaque;
    #[value_object]
    struct Holder {
        opaque: Opaque,
    }
    Echo::<Holder>::new();
}
