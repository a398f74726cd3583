//! Cuts SQL that the database has already accepted into words, literals and brackets.

use std::ops::Range;

use crate::dialect::Dialect;

pub struct Token {
    pub kind: Kind,
    /// Without quotes and escapes. Of a group, the SQL between its brackets.
    pub text: String,
    pub span: Range<usize>,
}

pub enum Kind {
    Word,
    /// A quoted name.
    Name,
    Text,
    Number,
    Mark,
    Group(Vec<Token>),
}

impl Token {
    /// Whether it is this keyword or mark.
    pub fn is(&self, word: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Mark) && self.text.eq_ignore_ascii_case(word)
    }

    pub fn inside(&self) -> Option<&[Token]> {
        if let Kind::Group(tokens) = &self.kind { Some(tokens) } else { None }
    }

    /// What stands between the commas of a group.
    pub fn items(&self) -> impl Iterator<Item = &[Token]> {
        self.inside().unwrap_or_default().split(|token| token.is(",")).filter(|item| !item.is_empty())
    }
}

/// The tokens that follow `words`, if `tokens` start with those.
pub fn after<'t>(tokens: &'t [Token], words: &[&str]) -> Option<&'t [Token]> {
    let (start, rest) = tokens.split_at_checked(words.len())?;
    start.iter().zip(words).all(|(token, word)| token.is(word)).then_some(rest)
}

/// The tokens that follow `words`, wherever those first stand.
pub fn find<'t>(tokens: &'t [Token], words: &[&str]) -> Option<&'t [Token]> {
    (0..tokens.len()).find_map(|at| after(&tokens[at..], words))
}

/// Every token but the groups, from the start to the end, each with those that follow it in its group.
pub fn tails(tokens: &[Token]) -> Vec<&[Token]> {
    (0..tokens.len()).flat_map(|at| tokens[at].inside().map_or_else(|| vec![&tokens[at..]], tails)).collect()
}

pub fn cut(sql: &str, dialect: Dialect) -> Vec<Token> {
    let (mut tokens, mut open, mut at) = (Vec::<Token>::new(), Vec::new(), 0);
    while let Some(first) = sql[at..].chars().next() {
        let (rest, start) = (&sql[at..], at);
        let until = |end: &str| rest.find(end).map_or(rest.len(), |found| found + end.len());
        let plain = |kind, length: usize| (Some(kind), rest[..length].to_owned(), length);
        let (kind, text, length) = match first {
            _ if first.is_ascii_whitespace() => (None, String::new(), 1),
            '-' if rest.starts_with("--") && dialect == Dialect::Sqlite => (None, String::new(), until("\n")),
            '/' if rest.starts_with("/*") => (None, String::new(), until("*/")),
            '\'' => {
                let is_escaped = tokens.last().is_some_and(|last| last.is("e") && last.span.end == at);
                quoted(
                    Kind::Text,
                    rest,
                    '\'',
                    dialect.is_mysql_like() || (is_escaped && dialect == Dialect::Postgres),
                )
            }
            '"' | '`' => quoted(Kind::Name, rest, first, false),
            '[' if dialect == Dialect::Sqlite => quoted(Kind::Name, rest, ']', false),
            '0'..='9' => plain(Kind::Number, number_length(rest)),
            _ if is_in_word(first) => plain(Kind::Word, rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())),
            _ => plain(Kind::Mark, 1),
        };
        at += length;
        match first {
            '(' => open.push((std::mem::take(&mut tokens), start)),
            ')' => {
                let Some((outer, start)) = open.pop() else { continue };
                let kind = Kind::Group(std::mem::replace(&mut tokens, outer));
                tokens.push(Token { kind, text: sql[start + 1..at - 1].to_owned(), span: start..at });
            }
            _ => tokens.extend(kind.map(|kind| Token { kind, text, span: start..at })),
        }
    }
    tokens
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$' || !c.is_ascii()
}

fn number_length(sql: &str) -> usize {
    let is_end = |&(at, c): &(usize, char)| {
        !(is_in_word(c) || c == '.' || (matches!(c, '+' | '-') && sql[..at].ends_with(['e', 'E'])))
    };
    sql.char_indices().find(is_end).map_or(sql.len(), |(at, _)| at)
}

/// `sql` starts with the opening quote.
fn quoted(kind: Kind, sql: &str, close: char, has_escapes: bool) -> (Option<Kind>, String, usize) {
    let (mut text, mut rest) = (String::new(), sql[1..].chars());
    while let Some(c) = rest.next() {
        match c {
            '\\' if has_escapes => text.extend(rest.next().map(|escaped| match escaped {
                '0' => '\0',
                'n' => '\n',
                'r' => '\r',
                'Z' => '\x1a',
                other => other,
            })),
            _ if c != close => text.push(c),
            _ if close != ']' && rest.as_str().starts_with(close) => text.extend(rest.next()),
            _ => break,
        }
    }
    (Some(kind), text, sql.len() - rest.as_str().len())
}
