//! What needs no compiler to see: the macro's own errors, and what it shows to rustdoc.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

fn expanded(options: &str, item: &str) -> TokenStream {
    super::expand(options.parse().unwrap(), item.parse().unwrap(), "")
}

fn errors(rules: &str, ty: &str) -> usize {
    expanded(rules, &format!("struct Sample({ty});")).to_string().matches("no value ").count()
}

#[test]
fn rules_that_no_value_can_pass_are_one_error() {
    for (rules, ty) in [
        ("validate(len(5..), len(..=2))", "String"),
        ("validate(len(3), len(..3))", "Vec<u8>"),
        ("validate(not_empty, len(0))", "String"),
        ("validate(len(..0))", "String"),
        ("validate(len(5..), len(..=4, bytes))", "String"),
        ("validate(range(5..), range(..5))", "i32"),
        ("validate(range(..0))", "u8"),
        ("validate(range(1..), range(..0.5))", "f64"),
        ("validate(range(9007199254740993..=9007199254740992))", "u64"),
        ("validate(one_of(1, 2), range(3..))", "u8"),
        (r#"validate(one_of("a", "b"), one_of("c"))"#, "String"),
        (r#"validate(len(..=2), starts_with("abc"))"#, "String"),
        (r#"validate(ends_with(".a"), ends_with(".b"))"#, "String"),
        ("validate(alphanumeric, contains('-'))", "String"),
        (r#"normalize(lowercase), validate(one_of("S", "M"))"#, "String"),
        ("validate(each(len(5..), len(..=2)))", "Vec<String>"),
    ] {
        assert_eq!(errors(rules, ty), 1, "{rules}");
    }
}

#[test]
fn rules_that_leave_one_value_are_accepted() {
    for (rules, ty) in [
        ("validate(len(2..), len(..=2))", "String"),
        ("validate(len(1), len(4, bytes))", "String"),
        ("validate(len(MIN..), len(..=2))", "String"),
        ("validate(range(..0))", "i8"),
        ("validate(range(9007199254740992..9007199254740993))", "u64"),
        ("validate(one_of(1, OTHER), range(3..))", "u8"),
        (r#"validate(starts_with("ab"), ends_with("bc"), starts_with("a"), len(3))"#, "String"),
        (r#"normalize(lowercase, with = capitalise), validate(one_of("S"))"#, "String"),
        ("validate(len(..=2), each(len(5..)))", "Vec<String>"),
    ] {
        assert_eq!(errors(rules, ty), 0, "{rules}");
    }
}

#[test]
fn the_docs_of_a_type_list_its_rules() {
    let item = r#"struct Post {
        #[value(normalize(each(trim)), validate(len(..=5), each(regex("^a b"))))] tags: Vec<String>,
        #[value(validate(range(-1..=MAX - 1)))] score: f64,
        plain: u8,
    }"#;
    let listed = "\n# Rules\n\n\
        - `tags` is normalised by `each(trim)`, and must pass `len(..=5)`, `each(regex(\"^a b\"))`\n\
        - `score` must pass `finite`, `range(-1.0..=MAX-1)`\n\
        - The value must pass `with = fits`\n";
    let output = expanded("validate(with = fits)", item).to_string();
    assert!(output.contains(&quote!(#[cfg_attr(doc, doc = #listed)]).to_string()), "{output}");
}

/// The traits of the impls that are not `#[doc(hidden)]`, also inside blocks and macro calls.
fn shown_traits(tokens: TokenStream, shown: &mut Vec<String>) {
    let (mut is_hidden, mut header) = (false, None::<Vec<String>>);
    for token in tokens {
        match (token, &mut header) {
            (TokenTree::Ident(word), None) if word == "impl" => header = Some(Vec::new()),
            (TokenTree::Ident(word), Some(words)) if word == "for" || word == "where" => {
                shown.extend((word == "for" && !is_hidden).then(|| words.join(" ")));
                (is_hidden, header) = (false, None);
            }
            (TokenTree::Ident(word), Some(words)) => words.push(word.to_string()),
            (TokenTree::Group(group), None) => {
                is_hidden |= group.stream().to_string() == quote!(doc(hidden)).to_string();
                shown_traits(group.stream(), shown);
            }
            _ => {}
        }
    }
}

#[test]
fn rustdoc_is_shown_no_machinery() {
    let mut shown = Vec::new();
    for item in ["struct A(u8);", "struct A { a: u8 }", "enum A { B }", "enum A { B(u8) }"] {
        shown_traits(expanded("arbitrary", item), &mut shown);
    }
    let has = |name: &str| shown.iter().any(|header| header.split(' ').any(|word| word == name));
    for name in
        ["Gate", "Wire", "Labelled", "Describe", "Names", "OnePart", "Part", "Tagged", "Typed", "Input"]
    {
        assert!(!has(name), "{name} is shown");
    }
    for name in ["ValueObject", "Hash", "Serialize", "JsonSchema", "InputType", "ToSql", "Arbitrary"] {
        assert!(has(name), "{name} is hidden");
    }
}
