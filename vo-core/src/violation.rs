use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use crate::Param;

/// The most characters of input that an error repeats.
pub(crate) const QUOTE_LIMIT: usize = 40;

/// One broken rule: where, which, and what to tell a person.
///
/// `Display` gives the sentence without the path, to stand beside a form field.
///
/// ```
/// use vo_core::Violation;
///
/// let violation = Violation::new("order", "must be after the start").at("to").at("[2]").at("stays");
/// assert_eq!(violation.path(), "stays[2].to");
/// assert_eq!(violation.code(), "order");
/// assert_eq!(violation.to_string(), "must be after the start");
/// ```
#[derive(Clone)]
pub struct Violation(Box<Details>);

#[derive(Clone)]
struct Details {
    path: String,
    code: &'static str,
    words: OnceLock<Words>,
    /// Makes the words from two limits, if they are not there. Many refusals are only counted, or matched by code.
    wording: (Wording, [usize; 2]),
    input: Option<String>,
    /// The message and the parameters come from the declared rule, never from the value.
    value_free: bool,
}

type Wording = fn([usize; 2]) -> Words;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Words {
    pub message: Cow<'static, str>,
    pub params: Vec<(&'static str, Param)>,
}

impl PartialEq for Violation {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        (&a.path, a.code, self.words(), &a.input, a.value_free)
            == (&b.path, b.code, other.words(), &b.input, b.value_free)
    }
}

impl Violation {
    /// A violation of the whole value. `code` is for programs and should never change; `message`
    /// continues a sentence that starts with the field's name.
    #[cold]
    pub fn new(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Details {
            path: String::new(),
            code,
            words: Words { message: message.into(), params: Vec::new() }.into(),
            wording: (|_| Words::default(), [0; 2]),
            input: None,
            value_free: false,
        }))
    }

    /// Puts a field name, or an index such as `[2]`, in front of the path.
    #[must_use]
    pub fn at(mut self, step: &str) -> Self {
        let path = &mut self.0.path;
        if !(step.is_empty() || path.is_empty() || path.starts_with('[')) {
            path.insert(0, '.');
        }
        path.insert_str(0, step);
        self
    }

    /// Adds a named figure, such as a limit.
    #[must_use]
    pub fn with_param(mut self, name: &'static str, value: impl Into<Param>) -> Self {
        self.reword(|words| words.params.push((name, value.into())));
        self
    }

    /// Quotes the offending text: at most 40 characters, escaped, and not for a `sensitive` value.
    #[must_use]
    pub fn with_input(mut self, input: &str) -> Self {
        self.0.input = Some(excerpt(input, QUOTE_LIMIT));
        self
    }

    /// Where the rule broke, such as `stays[2].guests`. Empty for the value as a whole.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The rule's stable name, such as `range`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The sentence, without path or quoted input.
    pub fn message(&self) -> &str {
        &self.words().message
    }

    /// The rule's figures, by name.
    pub fn params(&self) -> impl Iterator<Item = (&'static str, &Param)> {
        self.words().params.iter().map(|(name, value)| (*name, value))
    }

    /// One of the rule's figures.
    pub fn param(&self, name: &str) -> Option<&Param> {
        self.params().find_map(|(key, value)| (key == name).then_some(value))
    }

    /// The short, escaped piece of input that the violation quotes, if any.
    pub fn input(&self) -> Option<&str> {
        self.0.input.as_deref()
    }

    /// For the toolkit's own rules, whose wording is safe to show for a sensitive value.
    #[cold]
    pub(crate) fn built_in(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        let mut violation = Self::new(code, message);
        violation.0.value_free = true;
        violation
    }

    /// As `built_in`, with words that are made when they are first asked for.
    #[inline]
    pub(crate) fn unworded(code: &'static str, wording: Wording, limits: [usize; 2]) -> Self {
        let (path, words) = (String::new(), OnceLock::new());
        Self(Box::new(Details {
            path,
            code,
            words,
            wording: (wording, limits),
            input: None,
            value_free: true,
        }))
    }

    fn words(&self) -> &Words {
        self.0.words.get_or_init(|| self.0.wording.0(self.0.wording.1))
    }

    fn reword(&mut self, change: impl FnOnce(&mut Words)) {
        self.words();
        self.0.words.get_mut().map(change);
    }

    pub(crate) fn reworded(mut self, message: &'static str) -> Self {
        self.reword(|words| words.message = Cow::Borrowed(message));
        self
    }

    pub(crate) fn recoded(mut self, code: &'static str) -> Self {
        self.0.code = code;
        self
    }

    #[cfg(feature = "serde")]
    pub(crate) fn path_mut(&mut self) -> &mut String {
        &mut self.0.path
    }

    /// Cuts the path at the first name that could have come from the value.
    pub(crate) fn with_known_steps(mut self, fields: &[&str]) -> Self {
        let path = &mut self.0.path;
        let first = path.find(['.', '[']).unwrap_or(path.len());
        let mut end = if fields.contains(&&path[..first]) { first } else { 0 };
        while let Some((index, _)) = path[end..].strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            if index.parse::<usize>().is_err() {
                break;
            }
            end += index.len() + 2;
        }
        path.truncate(end);
        self
    }

    /// Drops all that could hold the value. A `&'static str` cannot, so such a message stays.
    pub(crate) fn redacted(mut self) -> Self {
        self.0.input = None;
        if !self.0.value_free {
            self.reword(|words| {
                words.params.clear();
                if matches!(words.message, Cow::Owned(_)) {
                    words.message = Cow::Borrowed("is not valid");
                }
            });
        }
        self
    }
}

/// The start of `text`, safe to print on one line of a log or a terminal.
pub(crate) fn excerpt(text: &str, limit: usize) -> String {
    let mut chars = text.chars();
    let mut short = String::new();
    for c in chars.by_ref().take(limit) {
        match c {
            '\'' | '"' => short.push(c),
            _ => short.extend(c.escape_debug()),
        }
    }
    if chars.next().is_some() {
        short.push('…');
    }
    short
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.input().map_or(Ok(()), |input| write!(f, " (got \"{input}\")"))
    }
}

impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Violation")
            .field("path", &self.0.path)
            .field("code", &self.0.code)
            .field("message", &self.to_string())
            .field("params", &self.words().params)
            .finish()
    }
}

impl std::error::Error for Violation {}

#[cfg(feature = "serde")]
impl serde::Serialize for Violation {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Violation<'a> {
            path: &'a str,
            code: &'a str,
            message: String,
            params: std::collections::BTreeMap<&'a str, &'a Param>,
        }
        let (path, code, message) = (self.path(), self.code(), self.to_string());
        Violation { path, code, message, params: self.params().collect() }.serialize(serializer)
    }
}
