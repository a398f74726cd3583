//! Types that compile without the features compile with them.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::rc::Rc;

use serde_json::json;
use vo_core::value_object;

use crate::service::{Echo, echoed, violations};
use crate::validator::{accepts, agree, schema};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Opaque;

#[test]
fn a_field_without_a_schema_accepts_anything() {
    #[value_object(without(Serialize, Deserialize))]
    struct Bare {
        many: Vec<Opaque>,
        #[serde(skip)]
        skipped: Opaque,
        #[serde(default = "missing")]
        defaulted: u8,
    }
    #[value_object(without(Serialize, Deserialize))]
    enum Either {
        Many(Box<Opaque>),
    }
    #[value_object]
    struct Holder {
        opaque: Opaque,
        number: u8,
    }
    assert_eq!(Bare::new(vec![Opaque], Opaque, 1).many(), [Opaque]);
    assert_eq!(format!("{:?}", Either::Many(Box::new(Opaque))), "Many(Opaque)");
    assert!(accepts(&schema::<Holder>(), &json!({"opaque": [], "number": 1})));
    assert!(!accepts(&schema::<Holder>(), &json!({"opaque": [], "number": -1})));
}

#[test]
fn a_field_need_not_be_send() {
    #[value_object]
    struct Local {
        number: u8,
        #[serde(skip)]
        thread: PhantomData<*const ()>,
    }
    #[value_object(without(Serialize, Deserialize))]
    struct Shared(Rc<str>);
    #[value_object(without(Serialize, Deserialize))]
    struct Chain {
        shared: Shared,
        next: Option<Rc<Chain>>,
    }
    agree::<Local>(json!([{"number": 1}]), json!([{}]));
    assert_eq!(Chain::new(Shared::new("a".into()), None).next(), None);
}

#[test]
fn a_type_may_borrow() {
    #[value_object]
    struct Word<'a>(&'a str);
    #[value_object]
    struct Constant(&'static str);
    #[value_object]
    struct Wrapped(Constant);
    #[value_object]
    struct Labelled {
        label: Constant,
    }
    #[value_object]
    struct Pair<'a, 'b, T: Clone> {
        #[value(validate(not_empty))]
        first: Cow<'a, str>,
        second: Option<Cow<'b, str>>,
        third: Cow<'a, [T]>,
    }
    #[value_object]
    enum Token<'a> {
        Text(&'a str),
    }
    let text = String::from("a");
    assert_eq!(json!([Word::new(&text)]), json!([Wrapped::new(Constant::new("a"))]));
    assert!(accepts(&schema::<Labelled>(), &json!(Labelled::new(Constant::new("a")))));
    assert_eq!(schema::<Word>()["type"], "string");
    assert!(accepts(&schema::<Token>(), &json!(Token::Text(&text))));
    assert_eq!(schema::<Pair<u8>>()["properties"]["first"]["minLength"], 1);
}

#[test]
fn a_marker_needs_no_traits() {
    struct Marker;
    #[value_object]
    struct Id<T, const VERSION: u8> {
        number: u8,
        #[serde(skip)]
        of: PhantomData<T>,
    }
    agree::<Id<Marker, 2>>(json!([{"number": 1}]), json!([{}]));
    let answer = Echo::<Id<Marker, 2>>::new().literal("{number: 1}", "{ __typename number }");
    assert_eq!(echoed(answer), json!({"__typename": "IdMarker2", "number": 1}));
}

#[test]
fn types_may_hold_each_other() {
    #[value_object]
    struct Folder {
        #[value(validate(not_empty))]
        name: String,
        entries: Vec<Entry>,
    }
    #[value_object]
    struct Entry {
        folder: Option<Box<Folder>>,
    }
    let nested = |name| json!({"name": "a", "entries": [{"folder": {"name": name, "entries": []}}]});
    agree::<Folder>(json!([nested("b")]), json!([nested("")]));
    let (echo, selection) =
        (Echo::<Folder>::new(), "{ name entries { folder { name entries { __typename } } } }");
    assert_eq!(echoed(echo.variable(nested("b"), selection)), nested("b"));
    assert_eq!(violations(&echo.variable(nested(""), selection)), ["entries[0].folder.name:not_empty"]);
}

#[test]
fn a_generic_may_hold_itself() {
    #[value_object]
    struct Tree<T> {
        label: T,
        children: Vec<Tree<T>>,
    }
    let answer = Echo::<Tree<u8>>::new()
        .literal("{label: 1, children: {label: 2, children: []}}", "{ children { label } }");
    assert_eq!(echoed(answer), json!({"children": [{"label": 2}]}));
}

#[test]
fn the_prelude_may_be_shadowed_and_the_crate_renamed() {
    #[deny(warnings, unused_results, unused_qualifications, clippy::pedantic)]
    mod strict {
        #[allow(dead_code)]
        mod shadows {
            pub struct Some;
            pub struct None;
            pub struct Box;
            pub struct Vec;
            pub struct Option;
            pub trait Send {}
            pub trait ToString {}
            pub mod std {}
            pub mod schemars {}
            pub mod async_graphql {}
        }
        #[allow(unused_imports, clippy::wildcard_imports)]
        use shadows::*;

        use ::vo_core as renamed;

        #[renamed::value_object(crate = renamed)]
        pub struct Sample<T> {
            #[value(validate(one_of(1, 2)))]
            #[serde(default)]
            entries: u8,
            field: T,
        }
    }
    agree::<strict::Sample<bool>>(
        json!([{"entries": 1, "field": true}]),
        json!([{"entries": 3, "field": true}]),
    );
    let answer = Echo::<strict::Sample<bool>>::new().literal("{field: true}", "{ field }");
    assert_eq!(violations(&answer), ["entries:one_of"]);
}
