//! The name and the description of a value object in an API.

use std::borrow::Cow;

/// The values of an item's `#[doc]` attributes.
pub type Docs = &'static [&'static str];

pub trait Labelled {
    const TITLE: &'static str;
    const DOCS: Docs;
    /// The docs of a unit enum's variants, in order.
    const VARIANT_DOCS: &'static [Docs];

    /// The generic arguments, as Rust prints them.
    fn arguments() -> Vec<String>;
}

/// `SpanI32` for `Span<i32>`: each instance of a generic type needs a name of its own.
pub fn name<V: Labelled>() -> Cow<'static, str> {
    let mut name = Cow::Borrowed(V::TITLE);
    for argument in V::arguments() {
        let paths = argument.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '_' | ':' | '\''));
        for word in paths.filter_map(|path| path.rsplit(':').next()).filter(|word| !word.contains('\'')) {
            let mut letters = word.chars();
            name.to_mut().extend(letters.next().map(|first| first.to_ascii_uppercase()));
            name.to_mut().extend(letters);
        }
    }
    name
}

/// The doc comment without its Rust examples and its links to Rust items, which mean nothing to a
/// client of the API.
pub fn description(docs: Docs) -> Option<String> {
    let text = docs.join("\n");
    let definitions: Vec<_> = text.lines().filter_map(link_definition).collect();
    let mut kept: Vec<String> = Vec::new();
    // Inside a fence, whether it holds Rust.
    let mut fence = None;
    for line in text.lines().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()) {
        let mut is_example = fence == Some(true);
        if let Some(language) = line.trim_start().strip_prefix("```") {
            fence = fence.is_none().then(|| is_rust(language));
            is_example |= fence == Some(true);
        }
        let repeats_blank = line.is_empty() && kept.last().is_none_or(String::is_empty);
        let names_item = fence.is_none() && link_definition(line).is_some_and(|(_, target)| !is_url(target));
        if !is_example && !repeats_blank && !names_item {
            kept.push(if fence.is_some() { line.to_owned() } else { without_item_links(line, &definitions) });
        }
    }
    while kept.last().is_some_and(|last| last.is_empty() || last.starts_with("# ")) {
        kept.pop();
    }
    (!kept.is_empty()).then(|| kept.join("\n"))
}

fn is_rust(language: &str) -> bool {
    let first = language.split(',').next().unwrap_or_default().trim();
    matches!(first, "" | "rust" | "no_run" | "ignore" | "should_panic" | "compile_fail")
}

/// The label and the target of `[label]: target`.
fn link_definition(line: &str) -> Option<(&str, &str)> {
    let (label, target) = line.trim().strip_prefix('[')?.split_once("]: ")?;
    (!target.contains(' ')).then_some((label, target))
}

fn without_item_links(line: &str, definitions: &[(&str, &str)]) -> String {
    let (mut plain, mut rest, mut in_code) = (String::new(), line, false);
    while let Some(next) = rest.chars().next() {
        // `rows[N]` is an index, and in `[text][Label]` the second half is no link of its own.
        let may_link = !in_code && !plain.ends_with(|c: char| c.is_alphanumeric() || "]\\".contains(c));
        if let Some((text, after)) = may_link.then(|| item_link(rest, definitions)).flatten() {
            plain.push_str(text);
            rest = after;
        } else {
            in_code ^= next == '`';
            plain.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    plain
}

/// If `markdown` starts with a link to a Rust item: its text, and what follows it.
fn item_link<'a>(markdown: &'a str, definitions: &[(&str, &str)]) -> Option<(&'a str, &'a str)> {
    let (text, after) = enclosed(markdown, '[', ']')?;
    if let Some((target, after)) = enclosed(after, '(', ')') {
        return (!is_url(target)).then_some((text, after));
    }
    let (label, after) = enclosed(after, '[', ']').unwrap_or(("", after));
    let label = if label.is_empty() { text } else { label };
    let is_item = match definitions.iter().find(|(defined, _)| defined.eq_ignore_ascii_case(label)) {
        Some((_, target)) => !is_url(target),
        None => looks_like_item(label),
    };
    is_item.then_some((text, after))
}

/// What stands between an opening bracket and its match, and what follows.
fn enclosed(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let (inside, mut depth) = (text.strip_prefix(open)?, 1);
    let end = inside.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

fn is_url(target: &str) -> bool {
    target.contains("://") || target.starts_with("mailto:") || target.starts_with('/')
}

/// Tells `[Money]` from `[sic]`, `[A-Z]` and `[0, 1]`.
fn looks_like_item(label: &str) -> bool {
    let is_path = label.chars().all(|c| c.is_alphanumeric() || "_:()!@".contains(c));
    let is_type = label.starts_with(char::is_uppercase) && label.contains(char::is_lowercase);
    (label.starts_with('`') && label.ends_with('`')) || (is_path && (is_type || label.contains("::")))
}
