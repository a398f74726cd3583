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

/// The doc comment without its Rust examples, which mean nothing to a client of the API.
pub fn description(docs: Docs) -> Option<String> {
    let text = docs.join("\n");
    let mut kept: Vec<&str> = Vec::new();
    // Inside a fence, whether it holds Rust.
    let mut fence = None;
    for line in text.lines().map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()) {
        let mut is_example = fence == Some(true);
        if let Some(language) = line.trim_start().strip_prefix("```") {
            fence = fence.is_none().then(|| is_rust(language));
            is_example |= fence == Some(true);
        }
        let repeats_blank = line.is_empty() && kept.last().is_none_or(|last| last.is_empty());
        if !is_example && !repeats_blank {
            kept.push(line);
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
