//! The rules again, for people.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

use crate::value_object::model::{Field, ValueObject};
use crate::value_object::rules::{Check, Normalizer, Rules, Validator};

/// A section of the type's rustdoc, if it has rules.
pub fn rules(model: &ValueObject) -> Option<String> {
    let fields =
        model.fields().iter().map(|field| line(&subject(field, "The value"), &field.rules, field.has_floats));
    let whole = line(if model.is_enum() { "The name" } else { "The value" }, &model.rules, false);
    let lines: String = fields.chain([whole]).flatten().collect();
    (!lines.is_empty()).then(|| format!("\n# Rules\n\n{lines}"))
}

pub fn subject(field: &Field, unnamed: &str) -> String {
    if field.ident.is_some() { format!("`{}`", field.name()) } else { unnamed.to_owned() }
}

fn line(subject: &str, rules: &Rules, has_floats: bool) -> Option<String> {
    let clause = |verb: &str, rules: Vec<String>| {
        (!rules.is_empty()).then(|| format!("{verb} {}", list(&rules, |rule| code(rule))))
    };
    let validators =
        has_floats.then(|| "finite".to_owned()).into_iter().chain(rules.validators.iter().map(validator));
    let clauses = [
        clause("is normalised by", rules.normalizers.iter().map(normalizer).collect()),
        clause("must pass", validators.collect()),
    ];
    let clauses: Vec<_> = clauses.into_iter().flatten().collect();
    (!clauses.is_empty()).then(|| format!("- {subject} {}\n", clauses.join(", and ")))
}

fn list<T>(items: &[T], spell: impl Fn(&T) -> String) -> String {
    items.iter().map(spell).collect::<Vec<_>>().join(", ")
}

/// A span of code that no backtick or line break in it can end.
fn code(text: &str) -> String {
    let (fence, text) =
        ("`".repeat(text.matches('`').count() + 1), text.replace('\n', "\\n").replace('\r', ""));
    format!("{fence}{text}{fence}")
}

pub fn normalizer(rule: &Normalizer) -> String {
    match (&rule.function, rule.of_items.as_slice()) {
        (Some(own), _) => format!("with = {}", function(own)),
        (None, []) => rule.name.to_string(),
        (None, rules) => format!("each({})", list(rules, normalizer)),
    }
}

pub fn validator(rule: &Validator) -> String {
    let arguments = match &rule.check {
        Check::NotEmpty | Check::Text(None) => return rule.name.to_string(),
        Check::With(own) => return format!("with = {}", function(own)),
        Check::Len { lengths, bytes: true } => format!("{}, bytes", spelling(lengths)),
        Check::OneOf(Expr::Array(choices)) => spelling(&choices.elems),
        Check::Len { lengths: argument, .. }
        | Check::Range(argument)
        | Check::Regex(argument)
        | Check::OneOf(argument)
        | Check::Text(Some(argument)) => spelling(argument),
        Check::Each(rules) => list(rules, validator),
    };
    format!("{}({arguments})", rule.name)
}

pub fn function(function: &Expr) -> String {
    if matches!(function, Expr::Path(_)) { spelling(function) } else { "a closure".to_owned() }
}

/// With spaces only between words and after commas; `to_string` has one between any two tokens.
fn spelling(tokens: &impl ToTokens) -> String {
    fn write(tokens: TokenStream, text: &mut String) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::None => ("", ""),
                    };
                    text.push_str(open);
                    write(group.stream(), text);
                    text.push_str(close);
                }
                TokenTree::Punct(punct) if punct.as_char() == ',' => text.push_str(", "),
                TokenTree::Punct(punct) => text.push(punct.as_char()),
                word => {
                    text.extend(text.ends_with(|c: char| c.is_alphanumeric() || c == ')').then_some(' '));
                    text.push_str(&word.to_string());
                }
            }
        }
    }
    let mut text = String::new();
    write(tokens.to_token_stream(), &mut text);
    text
}
