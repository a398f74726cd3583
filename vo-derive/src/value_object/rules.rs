//! The contents of `normalize(…)` and `validate(…)`.

use proc_macro2::{Ident, TokenStream};
use syn::{Expr, ExprLit, Lit, LitStr, Type, parse_quote};

use crate::errors::Errors;
use crate::options::{self, Argument, Opt};
use crate::types;

const NORMALIZERS: [&str; 6] = ["trim", "lowercase", "uppercase", "nfc", "each", "with"];
/// Each with an example.
const VALIDATORS: [(&str, &str); 13] = [
    ("not_empty", "not_empty"),
    ("len", "len(3..=20)"),
    ("range", "range(1..=8)"),
    ("regex", "regex(\"^[a-z]+$\")"),
    ("one_of", "one_of(\"S\", \"M\", \"L\")"),
    ("ascii", "ascii"),
    ("alphanumeric", "alphanumeric"),
    ("no_control", "no_control"),
    ("starts_with", "starts_with(\"text\")"),
    ("ends_with", "ends_with(\"text\")"),
    ("contains", "contains(\"text\")"),
    ("each", "each(not_empty)"),
    ("with", "with = your_function"),
];

#[derive(Default)]
pub struct Rules {
    pub normalizers: Vec<Normalizer>,
    pub validators: Vec<Validator>,
}

pub struct Normalizer {
    pub name: Ident,
    /// The function of a `with`. The built-in ones go by their name.
    pub function: Option<Expr>,
    /// What an `each` holds.
    pub of_items: Vec<Normalizer>,
}

pub struct Validator {
    pub name: Ident,
    pub check: Check,
    pub message: Option<Expr>,
    pub code: Option<Expr>,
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
    /// A rule on text that goes by its name, with the piece that it looks for if it takes one.
    Text(Option<Expr>),
    Each(Vec<Validator>),
    With(Expr),
}

impl Rules {
    pub fn normalizers_interact(&self) -> bool {
        fn steps(rules: &[Normalizer]) -> Vec<&Normalizer> {
            rules
                .iter()
                .flat_map(|rule| if rule.name == "each" { steps(&rule.of_items) } else { vec![rule] })
                .collect()
        }
        let steps = steps(&self.normalizers);
        steps.len() > 1 && steps.iter().any(|rule| rule.function.is_some())
    }

    pub fn add_normalizers(&mut self, list: &Opt, errors: &mut Errors) {
        self.normalizers.extend(normalizers(list, errors));
    }

    pub fn add_validators(&mut self, list: &Opt, errors: &mut Errors) {
        let options = list.list("len(1..=80)", errors);
        self.validators.extend(options.iter().filter_map(|option| validator(option, errors)));
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.normalizers.iter().map(|rule| &rule.name).chain(self.validators.iter().map(|rule| &rule.name))
    }
}

impl Validator {
    /// What it holds, if it is an `each`.
    pub fn of_items(&self) -> &[Validator] {
        if let Check::Each(rules) = &self.check { rules } else { &[] }
    }
}

/// Whether the choices of a `one_of` for this type are compared as text. Those of an `Arc<str>` may be `Arc`s.
pub fn are_texts(choices: &Expr, ty: &Type) -> bool {
    let is_call = |choice: &Expr| matches!(choice, Expr::Call(_) | Expr::MethodCall(_));
    types::is_text(ty)
        || (types::is_shared_text(ty)
            && !matches!(choices, Expr::Array(array) if array.elems.iter().any(is_call)))
}

fn example(validator: &str) -> Option<&'static str> {
    VALIDATORS.iter().find(|(name, _)| *name == validator).map(|(_, example)| *example)
}

pub fn is_rule(name: &str) -> bool {
    NORMALIZERS.contains(&name) || example(name).is_some()
}

/// Reports a rule that stands outside its list.
pub fn misplaced(name: &Ident, errors: &mut Errors) {
    let list = if example(&name.to_string()).is_some() { "validate" } else { "normalize" };
    errors.at(name, format!("`{name}` belongs inside `{list}(…)`"));
}

fn normalizers(list: &Opt, errors: &mut Errors) -> Vec<Normalizer> {
    let options = list.list("trim, lowercase", errors);
    options.iter().filter_map(|option| normalizer(option, errors)).collect()
}

fn normalizer(option: &Opt, errors: &mut Errors) -> Option<Normalizer> {
    let mut rule = Normalizer { name: option.name.clone(), function: None, of_items: Vec::new() };
    match option.key().as_str() {
        "with" => rule.function = Some(option.value("your_function", errors)?),
        "each" => rule.of_items = Some(normalizers(option, errors)).filter(|rules| !rules.is_empty())?,
        key if NORMALIZERS.contains(&key) => drop(option.flag(errors)),
        _ => return unknown(&rule.name, "normaliser", &NORMALIZERS, errors),
    }
    Some(rule)
}

fn unknown<T>(name: &Ident, what: &str, known: &[&str], errors: &mut Errors) -> Option<T> {
    if is_rule(&name.to_string()) {
        misplaced(name, errors);
    } else {
        errors.unknown(name, what, known);
    }
    None
}

fn validator(option: &Opt, errors: &mut Errors) -> Option<Validator> {
    let name = option.name.clone();
    let key = option.key();
    let Some(example) = example(&key) else {
        return unknown(&name, "validator", &VALIDATORS.map(|(name, _)| name), errors);
    };
    let Arguments { mut values, rules, slice, message, code, bytes } =
        Arguments::parse(option, example, errors)?;
    let listed = matches!(option.argument, Argument::List(_)) && slice.is_none();
    values.extend(slice);
    let check = match (key.as_str(), values.len()) {
        ("not_empty", 0) => Check::NotEmpty,
        ("one_of", 1..) if listed => Check::OneOf(parse_quote!([#(#values),*])),
        ("one_of", 1) => Check::OneOf(values.remove(0)),
        ("len", 1) => Check::Len { lengths: values.remove(0), bytes },
        ("range", 1) if !matches!(values[0], Expr::Lit(_)) => Check::Range(values.remove(0)),
        ("regex", 1) => Check::Regex(values.remove(0)),
        ("ascii" | "alphanumeric" | "no_control", 0) => Check::Text(None),
        ("starts_with" | "ends_with" | "contains", 1) => Check::Text(Some(as_text(values.remove(0)))),
        ("each", 0) if !rules.is_empty() => {
            Check::Each(rules.iter().filter_map(|rule| validator(rule, errors)).collect())
        }
        ("with", 1) => Check::With(values.remove(0)),
        _ => {
            errors.at(&name, format!("`{name}` has the wrong arguments; write `{example}`"));
            return None;
        }
    };
    Some(Validator { name, check, message, code })
}

/// `'@'` as `"@"`.
fn as_text(piece: Expr) -> Expr {
    let Expr::Lit(ExprLit { lit: Lit::Char(c), .. }) = &piece else { return piece };
    let text = LitStr::new(&c.value().to_string(), c.span());
    parse_quote!(#text)
}

#[derive(Default)]
struct Arguments {
    values: Vec<Expr>,
    /// What an `each` holds.
    rules: Vec<Opt>,
    /// The `from` of a `one_of`.
    slice: Option<Expr>,
    message: Option<Expr>,
    code: Option<Expr>,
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
                Ok(named) if named.name == "code" && matches!(named.argument, Argument::Value(_)) => {
                    named.set(&mut arguments.code, named.value("\"your_code\"", errors), errors);
                }
                Ok(named)
                    if named.name == "from"
                        && option.name == "one_of"
                        && matches!(named.argument, Argument::Value(_)) =>
                {
                    named.set(&mut arguments.slice, named.value("SLICE", errors), errors);
                }
                Ok(rule) if option.name == "each" => arguments.rules.push(rule),
                Ok(named) if named.name == "bytes" && option.name == "len" => {
                    arguments.bytes = named.flag(errors)
                }
                Ok(Opt { name, argument: Argument::Value(_) }) => {
                    errors.at(
                        &name,
                        format!(
                            "`{}` has no `{name}`; write `{example}`, optionally with `message` and `code`",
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
