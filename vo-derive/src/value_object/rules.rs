//! The contents of `normalize(…)` and `validate(…)`.

use proc_macro2::{Ident, TokenStream};
use syn::{Expr, parse_quote};

use crate::errors::Errors;
use crate::options::{self, Argument, Opt};

const NORMALIZERS: [&str; 5] = ["trim", "lowercase", "uppercase", "nfc", "with"];
const VALIDATORS: [&str; 6] = ["not_empty", "len", "range", "regex", "one_of", "with"];

#[derive(Default)]
pub struct Rules {
    pub normalizers: Vec<Normalizer>,
    pub validators: Vec<Validator>,
}

pub struct Normalizer {
    pub name: Ident,
    /// The function of a `with`. The built-in ones go by their name.
    pub function: Option<Expr>,
}

pub struct Validator {
    pub name: Ident,
    pub check: Check,
    pub message: Option<Expr>,
}

pub enum Check {
    NotEmpty,
    Len {
        lengths: Expr,
        bytes: bool,
    },
    Range(Expr),
    Regex(Expr),
    /// An array or a slice of the choices.
    OneOf(Expr),
    With(Expr),
}

impl Rules {
    pub fn normalizers_interact(&self) -> bool {
        self.normalizers.len() > 1 && self.normalizers.iter().any(|rule| rule.function.is_some())
    }

    pub fn add_normalizers(&mut self, list: &Opt, errors: &mut Errors) {
        for option in list.list("trim, lowercase", errors) {
            let name = option.name.clone();
            match option.key().as_str() {
                "with" => {
                    let function = option.value("your_function", errors);
                    self.normalizers
                        .extend(function.map(|function| Normalizer { name, function: Some(function) }));
                }
                key if NORMALIZERS.contains(&key) => {
                    option.flag(errors);
                    self.normalizers.push(Normalizer { name, function: None });
                }
                key if VALIDATORS.contains(&key) => misplaced(&name, errors),
                _ => errors.unknown(&name, "normaliser", &NORMALIZERS),
            }
        }
    }

    pub fn add_validators(&mut self, list: &Opt, errors: &mut Errors) {
        let options = list.list("len(1..=80)", errors);
        self.validators.extend(options.iter().filter_map(|option| validator(option, errors)));
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.normalizers.iter().map(|rule| &rule.name).chain(self.validators.iter().map(|rule| &rule.name))
    }
}

pub fn is_rule(name: &str) -> bool {
    NORMALIZERS.contains(&name) || VALIDATORS.contains(&name)
}

/// Reports a rule that stands outside its list.
pub fn misplaced(name: &Ident, errors: &mut Errors) {
    let list = if VALIDATORS.iter().any(|validator| name == validator) { "validate" } else { "normalize" };
    errors.at(name, format!("`{name}` belongs inside `{list}(…)`"));
}

fn validator(option: &Opt, errors: &mut Errors) -> Option<Validator> {
    let name = option.name.clone();
    let key = option.key();
    let example = match key.as_str() {
        "not_empty" => "not_empty",
        "len" => "len(3..=20)",
        "range" => "range(1..=8)",
        "regex" => "regex(\"^[a-z]+$\")",
        "one_of" => "one_of(\"S\", \"M\", \"L\")",
        "with" => "with = your_function",
        _ => {
            match key.as_str() {
                key if NORMALIZERS.contains(&key) => misplaced(&name, errors),
                _ => errors.unknown(&name, "validator", &VALIDATORS),
            }
            return None;
        }
    };
    let Arguments { mut values, message, bytes } = Arguments::parse(option, example, errors)?;
    let listed = matches!(option.argument, Argument::List(_));
    let check = match (key.as_str(), values.len()) {
        ("not_empty", 0) => Check::NotEmpty,
        ("one_of", 1..) if listed => Check::OneOf(parse_quote!([#(#values),*])),
        ("one_of", 1) => Check::OneOf(values.remove(0)),
        ("len", 1) => Check::Len { lengths: values.remove(0), bytes },
        ("range", 1) if !matches!(values[0], Expr::Lit(_)) => Check::Range(values.remove(0)),
        ("regex", 1) => Check::Regex(values.remove(0)),
        ("with", 1) => Check::With(values.remove(0)),
        _ => {
            errors.at(&name, format!("`{name}` has the wrong arguments; write `{example}`"));
            return None;
        }
    };
    Some(Validator { name, check, message })
}

#[derive(Default)]
struct Arguments {
    values: Vec<Expr>,
    message: Option<Expr>,
    bytes: bool,
}

impl Arguments {
    fn parse(option: &Opt, example: &str, errors: &mut Errors) -> Option<Self> {
        let items: Vec<TokenStream> = match &option.argument {
            Argument::None => Vec::new(),
            Argument::Value(value) => vec![value.clone()],
            Argument::List(list) => options::split(list.clone()),
        };
        let mut arguments = Self::default();
        for item in items {
            match syn::parse2::<Opt>(item.clone()) {
                Ok(named) if named.name == "message" => {
                    let message = named.value("\"must be …\"", errors);
                    named.set(&mut arguments.message, message, errors);
                }
                Ok(named) if named.name == "bytes" && option.name == "len" => {
                    arguments.bytes = named.flag(errors)
                }
                Ok(Opt { name, argument: Argument::Value(_) }) => {
                    errors.at(
                        &name,
                        format!(
                            "`{}` has no `{name}`; write `{example}`, optionally with `message = \"…\"`",
                            option.name
                        ),
                    );
                    return None;
                }
                _ => arguments.values.push(errors.ok(syn::parse2(item))?),
            }
        }
        Some(arguments)
    }
}
