//! Rules that no value can pass, as far as their literals show it. What is not a literal is taken to allow anything.

use std::cmp::Ordering;

use syn::{Expr, RangeLimits, Type};

use super::literals::{self, Number};
use super::rules::{Check, Normalizer, Validator};
use crate::errors::Errors;
use crate::types;

/// Reports the first rule that leaves no value, with those before it.
pub fn report(normalizers: &[Normalizer], rules: &[Validator], ty: Option<&Type>, errors: &mut Errors) {
    let mut allowed = Allowed::new(normalizers, ty);
    for rule in rules {
        if let Check::Len { lengths: range, .. } | Check::Range(range) = &rule.check
            && Span::of(range).is_empty()
        {
            let fix = "put the smaller bound first, and use `..=` to include the larger";
            return errors.at(range, format!("no value fits this range; {fix}"));
        }
        allowed.narrow(rule);
        if allowed.is_empty() {
            let message =
                format!("no value can pass `{}` as well as its type and its other rules", rule.name);
            return errors.at(&rule.name, message);
        }
    }
}

/// Each limit, and whether it is included.
#[derive(Clone, Default)]
struct Span {
    starts: Vec<(Number, bool)>,
    ends: Vec<(Number, bool)>,
}

impl Span {
    fn new(start: Option<(Number, bool)>, end: Option<(Number, bool)>) -> Self {
        Self { starts: start.into_iter().collect(), ends: end.into_iter().collect() }
    }

    fn exactly(number: Option<Number>) -> Self {
        Self::new(number.zip(Some(true)), number.zip(Some(true)))
    }

    fn at_least(least: usize) -> Self {
        Self::new(Some((count(least), true)), None)
    }

    fn of(expr: &Expr) -> Self {
        let Expr::Range(range) = literals::bare(expr) else { return Self::exactly(literals::number(expr)) };
        let limit = |end: &Option<Box<Expr>>, included| Some((literals::number(end.as_ref()?)?, included));
        Self::new(
            limit(&range.start, true),
            limit(&range.end, matches!(range.limits, RangeLimits::Closed(_))),
        )
    }

    fn and(mut self, other: &Self) -> Self {
        self.starts.extend(&other.starts);
        self.ends.extend(&other.ends);
        self
    }

    fn is_empty(&self) -> bool {
        self.starts.iter().any(|&(start, _)| {
            self.ends.iter().any(|&(end, is_included)| match start.compare(end) {
                Some(Ordering::Equal) => !is_included,
                order => order == Some(Ordering::Greater),
            })
        })
    }

    fn has(&self, number: Number) -> bool {
        !Self::exactly(Some(number)).and(self).is_empty()
    }
}

fn count(count: usize) -> Number {
    Number::Integer(count as i128)
}

/// What the rules so far leave.
#[derive(Default)]
struct Allowed {
    numbers: Span,
    /// Characters or items.
    lengths: Span,
    bytes: Span,
    /// The rules and normalisers that bar some characters, by name.
    classes: Vec<String>,
    /// The name of each rule that asks for a piece of text, and that piece.
    pieces: Vec<(String, String)>,
    /// The list of each `one_of`.
    choices: Vec<Vec<Expr>>,
}

impl Allowed {
    fn new(normalizers: &[Normalizer], ty: Option<&Type>) -> Self {
        let is_built_in = normalizers.iter().all(|rule| rule.function.is_none());
        Self {
            numbers: if ty.is_some_and(types::is_unsigned) { Span::at_least(0) } else { Span::default() },
            lengths: Span::at_least(0),
            bytes: Span::at_least(0),
            classes: normalizers.iter().filter(|_| is_built_in).map(|rule| rule.name.to_string()).collect(),
            ..Self::default()
        }
    }

    fn narrow(&mut self, rule: &Validator) {
        let limit = |span: &mut Span, by: Span| *span = by.and(span);
        match &rule.check {
            Check::NotEmpty => limit(&mut self.lengths, Span::at_least(1)),
            Check::Len { lengths, bytes: false } => limit(&mut self.lengths, Span::of(lengths)),
            Check::Len { lengths, bytes: true } => limit(&mut self.bytes, Span::of(lengths)),
            Check::Range(range) => limit(&mut self.numbers, Span::of(range)),
            Check::Text(None) => self.classes.push(rule.name.to_string()),
            Check::Text(Some(piece)) => {
                if let Some(piece) = literals::text(piece) {
                    limit(&mut self.lengths, Span::at_least(piece.chars().count()));
                    limit(&mut self.bytes, Span::at_least(piece.len()));
                    self.pieces.push((rule.name.to_string(), piece));
                }
            }
            Check::OneOf(Expr::Array(choices)) => self.choices.push(choices.elems.iter().cloned().collect()),
            Check::OneOf(_) | Check::Regex(_) | Check::With(_) | Check::Each(_) => {}
        }
    }

    fn is_empty(&self) -> bool {
        // Text has no more characters than bytes.
        let chars_in_bytes = Span { starts: self.lengths.starts.clone(), ends: self.bytes.ends.clone() };
        let disagree = |(name, piece): &(String, String)| {
            let mut alike = self.pieces.iter().filter(|(other, _)| other == name && name != "contains");
            alike.any(|(_, other)| !holds(name, piece, other) && !holds(name, other, piece))
        };
        [&self.numbers, &self.lengths, &self.bytes, &chars_in_bytes].into_iter().any(Span::is_empty)
            || self.pieces.iter().any(|piece| disagree(piece) || !self.has_characters(&piece.1))
            || self.choices.iter().any(|choices| !choices.iter().any(|choice| self.may_have(choice)))
    }

    fn has_characters(&self, text: &str) -> bool {
        self.classes.iter().all(|class| match class.as_str() {
            "ascii" => text.is_ascii(),
            "alphanumeric" => text.chars().all(char::is_alphanumeric),
            "no_control" => !text.contains(char::is_control),
            "lowercase" => !text.contains(|c: char| c.is_ascii_uppercase()),
            "uppercase" => !text.contains(|c: char| c.is_ascii_lowercase()),
            _ => true,
        })
    }

    fn may_have(&self, choice: &Expr) -> bool {
        let is_in_all =
            |may_equal: &dyn Fn(&Expr) -> bool| self.choices.iter().all(|list| list.iter().any(may_equal));
        if let Some(number) = literals::number(choice) {
            return self.numbers.has(number)
                && is_in_all(&|other| Span::exactly(literals::number(other)).has(number));
        }
        literals::text(choice).is_none_or(|text| {
            self.lengths.has(count(text.chars().count()))
                && self.bytes.has(count(text.len()))
                && self.has_characters(&text)
                && self.pieces.iter().all(|(name, piece)| holds(name, &text, piece))
                && is_in_all(&|other| literals::text(other).is_none_or(|other| other == text))
        })
    }
}

/// Whether `text` passes the rule of this name.
fn holds(rule: &str, text: &str, piece: &str) -> bool {
    match rule {
        "starts_with" => text.starts_with(piece),
        "ends_with" => text.ends_with(piece),
        _ => text.contains(piece),
    }
}
