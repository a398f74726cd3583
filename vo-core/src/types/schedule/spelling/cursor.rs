//! Text still to be read. Spaces between its words, numbers and marks do not count.

use crate::Violation;
use crate::types::open_hours::tokens::{leading, unexpected};

/// The crate looks for a date's offset only in the years next to it.
const MAX_OFFSET_DAYS: i32 = 365;

#[derive(Clone, Copy)]
pub struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.trim())
    }

    pub fn rest(self) -> &'a str {
        self.0
    }

    /// Moves on only if `read` finds something.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Whether `read` would succeed from here.
    pub fn sees(mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        read(&mut self)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.0.strip_prefix(text).map(|rest| self.0 = rest.trim_start()).is_some()
    }

    pub fn comma(&mut self) -> bool {
        [",", "、", "&"].iter().any(|comma| self.eat(comma))
    }

    /// A comma, if what follows it passes `continues`.
    pub fn comma_before(&mut self, continues: impl FnOnce(&mut Self) -> bool) -> bool {
        self.attempt(|text| (text.comma() && text.sees(continues)).then_some(())).is_some()
    }

    pub fn dash(&mut self) -> bool {
        ["-", "~", "〜"].iter().any(|dash| self.eat(dash)) || self.word("to")
    }

    /// A whole word, in any case.
    pub fn word(&mut self, word: &str) -> bool {
        let next = leading(self.0, char::is_alphabetic);
        next.eq_ignore_ascii_case(word) && self.eat(next)
    }

    /// The index of the name that the next word spells or abbreviates.
    pub fn name(&mut self, names: &[&str], shortest: usize) -> Option<usize> {
        let word = leading(self.0, char::is_alphabetic);
        let abbreviates =
            |name: &&str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let index = names.iter().position(abbreviates).filter(|_| word.len() >= shortest)?;
        self.eat(word);
        self.eat(".");
        Some(index)
    }

    pub fn number(&mut self, max_digits: usize) -> Option<i32> {
        let digits = leading(self.0, |c| c.is_ascii_digit());
        let number = digits.parse().ok().filter(|_| digits.len() <= max_digits)?;
        self.eat(digits);
        Some(number)
    }

    pub fn sign(&mut self) -> Option<char> {
        ['+', '-'].into_iter().find(|sign| self.eat(sign.encode_utf8(&mut [0])))
    }

    /// The days of `+2 days`, and 0 if there is no offset.
    pub fn day_offset(&mut self) -> Result<i32, Violation> {
        let start = *self;
        let offset = self.attempt(|text| {
            let (sign, days) = (text.sign()?, text.number(9)?);
            (text.word("day") || text.word("days")).then_some(if sign == '-' { -days } else { days })
        });
        match offset.unwrap_or(0) {
            days if days.abs() > MAX_OFFSET_DAYS => {
                Err(start.bad_date("must have offsets of at most 365 days"))
            }
            days => Ok(days),
        }
    }

    pub fn expected(self, what: &str) -> Violation {
        match self.0 {
            "" => Violation::new("syntax", format!("must end with {what}")),
            rest => unexpected(what, rest),
        }
    }

    pub fn bad_date(self, message: &'static str) -> Violation {
        Violation::new("date", message).with_input(self.0)
    }
}

pub fn ambiguous(message: &'static str) -> Violation {
    Violation::new("ambiguous", message)
}

pub fn offset_text(days: i32) -> String {
    match days.abs() {
        0 => String::new(),
        1 => format!(" {days:+} day"),
        _ => format!(" {days:+} days"),
    }
}
