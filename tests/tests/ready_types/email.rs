use vo_core::types::Email;

use crate::{assert_refused, fuzz};

fn email(text: &str) -> Email {
    text.parse().unwrap()
}

#[test]
fn an_address_is_trimmed_lower_cased_and_composed() {
    for (typed, held) in [
        (" M.x@test.pl", "m.x@test.pl"),
        ("\u{feff}\u{200e}ada@example.com\u{a0}\r\n", "ada@example.com"),
        ("Zoe\u{308}@Cafe\u{301}.FR", "zoë@café.fr"),
        ("J\u{30c}@example.com", "ǰ@example.com"),
        ("ada@ＥＸＡＭＰＬＥ。com", "ada@example.com"),
        ("ada@XN--Bcher-kva.de", "ada@bücher.de"),
        ("ada@straße.de", "ada@straße.de"),
        ("ada@col·legi.cat", "ada@col·legi.cat"),
        ("o'neil--x@one--two.test", "o'neil--x@one--two.test"),
        ("用户@例子.中国", "用户@例子.中国"),
    ] {
        assert_eq!((email(typed).address(), email(held).address()), (held, held));
    }
}

#[test]
fn the_parts_come_in_unicode_and_on_request_in_ascii() {
    let ada = email("ada@пример.рф");
    assert_eq!((ada.local_part(), ada.domain()), ("ada", "пример.рф"));
    assert_eq!(ada.ascii_domain(), "xn--e1afmkfd.xn--p1ai");
    assert_eq!(email(&ada.ascii_address().unwrap()), ada);
    assert_eq!(email("ада@example.com").ascii_address(), None);
}

#[test]
fn rare_forms_are_refused_by_name() {
    assert_refused::<Email>("quoted_local_part", &["\"a b\"@example.com", "\"a@b\"@example.com"]);
    assert_refused::<Email>("ip_literal", &["a@[192.0.2.1]", "a@[IPv6:2001:db8::1]", "a@192.0.2.1"]);
    assert_refused::<Email>("display_name", &["Ada <a@example.com>", "\"A\" <a@example.com>", "<a@b.co>"]);
    assert_refused::<Email>("dotless_domain", &["a@localhost", "a@пример"]);
}

#[test]
fn a_malformed_address_names_the_part_at_fault() {
    assert_refused::<Email>("at_sign", &["", "ada", "a@b.co, c@d.co"]);
    assert_refused::<Email>(
        "local_part",
        &["@b.co", ".a@b.co", "a.@b.co", "a..a@b.co", "a b@b.co", "mailto:a@b.co"],
    );
    assert_refused::<Email>(
        "local_part",
        &["\u{301}a@b.co", "a\u{200b}a@b.co", "a\u{37e}@b.co", "<\u{338}a@b.co"],
    );
    assert_refused::<Email>(
        "domain",
        &["a@", "a@b..co", "a@b.co.", "a@-b.co", "a@b-.co", "a@b_c.co", "a@b.c0"],
    );
    assert_refused::<Email>(
        "domain",
        &["a@ab--c.co", "a@xn--a.co", "a@☃.net", "a@xn--n3h.net", "a@b\u{ad}c.co"],
    );
    assert_refused::<Email>("domain", &["a@a·b.cat", "a@aא.co"]);
}

#[test]
fn lengths_are_those_of_rfc_5321() {
    let address = |local: &str, last: usize| format!("{local}@{0}.{0}.{1}", "d".repeat(63), "e".repeat(last));
    let longest = address(&"a".repeat(64), 61);
    assert_eq!(email(&format!(" {longest} ")).address().len(), 254);
    let short_in_unicode = format!("a@{}de", "ü.".repeat(40));
    assert_refused::<Email>(
        "len",
        &[
            &format!("{longest}e"),
            &address(&"a".repeat(65), 2),
            &address(&"é".repeat(33), 2),
            &address(&"é".repeat(32), 62),
            &short_in_unicode,
            &"é".repeat(100_000),
        ],
    );
    assert_refused::<Email>("domain", &[&address("a", 64)]);
}

#[test]
fn serde_uses_the_same_gate() {
    assert_eq!(serde_json::from_str::<Email>("\" A@B.co\"").unwrap(), email("a@b.co"));
    assert!(serde_json::from_str::<Email>("\"nobody@\"").is_err());
}

#[test]
fn no_text_panics_and_normalising_twice_changes_nothing() {
    fuzz::<Email>(
        &["first.last@mail-1.example.com", "İΣ.é@xn--bcher-kva.de", "\"a\"<b@[1]>", "א@אב.ישראל"],
        str::parse,
    );
}
