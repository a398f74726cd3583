//! From the options of a field, a part or a value table to its strategy.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::Parse;
use syn::{LitInt, Type};

use super::given::Given;
use super::model::{Case, Currency, Numbering, Part, Strategy};
use crate::errors::Errors;
use crate::options::{self, Argument, Opt};

/// The strategies that take one column of any name.
pub const SINGLE: [&str; 4] = ["json", "native_enum", "money", "numbered"];

/// The strategy that `separate` or one of [`SINGLE`] names, or that of a plain column.
pub fn single(option: Option<&Opt>, column: Ident, errors: &mut Errors) -> Option<Strategy> {
    let Some(option) = option else { return Some(Strategy::Column(column)) };
    match option.key().as_str() {
        "money" => money(option, column, errors),
        "numbered" => Some(Strategy::Numbered { column, numbering: numbering(option, errors)? }),
        "separate" => {
            Some(Strategy::Separate { column, table: Box::new(argument(option, "YourValueTable", errors)?) })
        }
        "json" => option.flag(errors).then_some(Strategy::Json(column)),
        _ => option.flag(errors).then_some(Strategy::NativeEnum(column)),
    }
}

/// Puts `variants`, whose columns start with `prefix`, `via` and `present` around a strategy.
pub fn wrapped(mut strategy: Strategy, given: &Given, prefix: &str, errors: &mut Errors) -> Option<Strategy> {
    if let Some(list) = given.get("variants") {
        strategy = variants(list, strategy, prefix, errors)?;
    }
    if let Some(present) = given.get("present").filter(|_| !matches!(strategy, Strategy::Composite(..))) {
        errors.at(&present.name, "`present` goes with a list of parts, such as `composite(…)`");
        return None;
    }
    if let Some(via) = given.get("via") {
        if matches!(strategy, Strategy::Separate { .. }) {
            errors.at(
                &via.name,
                "a separate table says how its values are stored; move `via` to its `#[value_table(…)]`",
            );
            return None;
        }
        strategy = Strategy::Via {
            conversion: Box::new(argument::<Type>(via, "YourConversion", errors)?),
            stored: Box::new(strategy),
        };
    }
    if let Some(present) = given.get("present") {
        strategy =
            Strategy::Present { flag: argument(present, "column_name", errors)?, parts: Box::new(strategy) };
    }
    Some(strategy)
}

/// That of `name = value` or, as it is spelt after `as`, of `name(value)`.
fn argument<T: Parse>(option: &Opt, example: &str, errors: &mut Errors) -> Option<T> {
    match &option.argument {
        Argument::List(tokens) => {
            Opt { name: option.name.clone(), argument: Argument::Value(tokens.clone()) }
                .value(example, errors)
        }
        _ => option.value(example, errors),
    }
}

fn money(list: &Opt, column: Ident, errors: &mut Errors) -> Option<Strategy> {
    const HELP: &str = "write one currency: `money(USD)` or `money(currency = column_name)`, either with `minor_units` or without";
    let (mut currencies, mut in_minor_units) = (Vec::new(), false);
    let options = list.list("USD", errors);
    for option in &options {
        match (option.key().as_str(), &option.argument) {
            ("minor_units", _) => in_minor_units = option.flag(errors),
            ("currency", _) => currencies.push(Currency::Column(option.value("column_name", errors)?)),
            (code, Argument::None) if code.len() == 3 => {
                currencies.push(Currency::Fixed(option.name.clone()))
            }
            _ => {
                errors.at(
                    &option.name,
                    format!("`{}` is neither a currency's code nor an option; {HELP}", option.name),
                );
                return None;
            }
        }
    }
    if currencies.len() != 1 && !options.is_empty() {
        errors.at(&list.name, HELP);
        return None;
    }
    Some(Strategy::Money { column, currency: currencies.pop()?, in_minor_units })
}

fn numbering(list: &Opt, errors: &mut Errors) -> Option<Numbering> {
    let mut items = options::split(list.list_tokens("First = 0, Second = 1", errors));
    let is_partial = items.pop_if(|item| item.to_string() == "..").is_some();
    let mut numbers: Vec<(Ident, i64)> = Vec::new();
    for item in items {
        let option: Opt = errors.ok(syn::parse2(item))?;
        let number = option.value::<LitInt>("0", errors)?.base10_parse();
        let number = errors.ok(number)?;
        if let Some((other, _)) =
            numbers.iter().find(|(name, taken)| *name == option.name || *taken == number)
        {
            let what = if *other == option.name {
                "is listed twice".to_owned()
            } else {
                format!("has the number of `{other}`")
            };
            errors.at(
                &option.name,
                format!("`{}` {what}; give each variant one number of its own", option.name),
            );
            return None;
        }
        numbers.push((option.name, number));
    }
    (!numbers.is_empty()).then(|| Numbering { keyword: list.name.clone(), numbers, is_partial })
}

fn variants(list: &Opt, tag: Strategy, prefix: &str, errors: &mut Errors) -> Option<Strategy> {
    let mut cases: Vec<Case> = Vec::new();
    for option in list.list("Cash, Card(holder, last4)", errors) {
        if cases.iter().any(|case| case.name == option.name) {
            errors.at(&option.name, format!("the variant `{}` is listed twice; remove one", option.name));
            return None;
        }
        let parts = if matches!(option.argument, Argument::None) {
            Vec::new()
        } else {
            parts(&option, prefix, errors)?
        };
        cases.push(Case { name: option.name, parts });
    }
    let mistake = match &tag {
        _ if cases.iter().all(|case| case.parts.is_empty()) => {
            "`variants` lists each variant with its fields, as in `variants(Cash, Card(holder))`"
        }
        Strategy::Numbered { numbering: Numbering { numbers, .. }, .. }
            if numbers.len() != cases.len()
                || !cases.iter().all(|case| numbers.iter().any(|(name, _)| *name == case.name)) =>
        {
            "`variants` and `numbered` must list the same variants"
        }
        Strategy::Column(_) | Strategy::NativeEnum(_) | Strategy::Numbered { .. } => {
            return Some(Strategy::Variants { keyword: list.name.clone(), tag: Box::new(tag), cases });
        }
        _ => "a value is stored one way; only `numbered` and `native_enum` go beside `variants`",
    };
    errors.at(&list.name, mistake);
    None
}

pub fn composite(list: &Opt, prefix: &str, errors: &mut Errors) -> Option<Strategy> {
    Some(Strategy::Composite(list.name.clone(), parts(list, prefix, errors)?))
}

fn parts(list: &Opt, prefix: &str, errors: &mut Errors) -> Option<Vec<Part>> {
    let items = options::split(list.list_tokens("first_part, second_part", errors));
    let parts: Vec<_> = items.into_iter().map(|item| part(item, prefix, errors)).collect();
    let parts: Vec<_> = parts.into_iter().collect::<Option<_>>()?;
    let mut seen = HashSet::new();
    if let Some(repeated) = parts.iter().find(|part| !seen.insert(part.name.unraw())) {
        errors.at(&repeated.name, format!("the part `{}` is listed twice; remove one", repeated.name));
        return None;
    }
    (!parts.is_empty()).then_some(parts)
}

/// `name`, `name = column` or `name(parts…)`, and then an `as` for each option.
fn part(item: TokenStream, prefix: &str, errors: &mut Errors) -> Option<Part> {
    let tokens: Vec<_> = item.into_iter().collect();
    let pieces = tokens.split(|token| matches!(token, TokenTree::Ident(word) if word == "as"));
    let mut options = pieces
        .map(|piece| errors.ok(syn::parse2::<Opt>(piece.iter().cloned().collect())))
        .collect::<Option<Vec<_>>>()?;
    let (option, count) = (options.remove(0), options.len());
    let given = Given::of(
        options,
        "way to store a part,",
        &[&SINGLE[..], &["separate", "variants", "via", "present"]].concat(),
        errors,
    );
    if given.iter().count() < count {
        return None;
    }
    let (name, chosen) =
        (option.name.clone(), given.strategy(&[&SINGLE[..], &["separate"]].concat(), errors));
    let prefix = prefix.strip_suffix('_').unwrap_or(prefix);
    let derived = if prefix.is_empty() { name.to_string() } else { format!("{prefix}_{}", name.unraw()) };
    let derived = if given.get("separate").is_some() {
        format!("{}_id", derived.trim_start_matches("r#"))
    } else {
        derived
    };
    let strategy = match (&option.argument, chosen) {
        (Argument::List(_), None) => composite(&option, derived.trim_start_matches("r#"), errors)?,
        (Argument::List(_), Some(Opt { name: keyword, .. })) => {
            errors.at(keyword, format!("a part is stored one way; remove its list or `as {keyword}`"));
            return None;
        }
        (Argument::Value(_), _) => single(chosen, option.value("column_name", errors)?, errors)?,
        (Argument::None, _) => {
            let Ok(mut column) = syn::parse_str::<Ident>(&derived) else {
                errors.at(
                    &name,
                    format!("`{derived}` is not a name that `table!` can have; write `{name} = column_name`"),
                );
                return None;
            };
            column.set_span(name.span());
            single(chosen, column, errors)?
        }
    };
    Some(Part { name, strategy: wrapped(strategy, &given, derived.trim_start_matches("r#"), errors)? })
}
