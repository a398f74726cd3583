//! Carries integers past 64 bits through a `Value`, which would round them, as strings with a prefix.

const PREFIX: &str = "\0wide\0";
const ESCAPED_PREFIX: &[u8] = br#""\u0000wide\u0000"#;

/// The digits of an integer that [`quoted`] made a string.
pub fn digits(text: &str) -> Option<&str> {
    text.strip_prefix(PREFIX)
}

/// Valid JSON with its wide integers as such strings; `None` if it has none.
pub fn quoted(json: &[u8]) -> Option<Vec<u8>> {
    let (mut changed, mut copied, mut at) = (Vec::new(), 0, 0);
    while let Some(&byte) = json.get(at) {
        let start = at;
        at += 1;
        if byte == b'"' {
            while json.get(at).is_some_and(|&byte| byte != b'"') {
                at += if json[at] == b'\\' { 2 } else { 1 };
            }
            at += 1;
        } else if byte == b'-' || byte.is_ascii_digit() {
            at +=
                json[at..].iter().take_while(|byte| byte.is_ascii_digit() || b".eE+-".contains(byte)).count();
            if std::str::from_utf8(&json[start..at]).is_ok_and(is_wide) {
                changed.extend([&json[copied..start], ESCAPED_PREFIX, &json[start..at], b"\""].concat());
                copied = at;
            }
        }
    }
    (copied > 0).then(|| [&changed, &json[copied..]].concat())
}

fn is_wide(number: &str) -> bool {
    number.parse::<u128>().is_ok_and(|wide| u64::try_from(wide).is_err())
        || number.parse::<i128>().is_ok_and(|wide| wide < i64::MIN.into())
}
