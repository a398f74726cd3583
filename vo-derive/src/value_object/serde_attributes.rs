//! What the macro needs to know of `#[serde(…)]`. Serde's derive checks the rest.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Attribute, LitStr};

use crate::errors::Errors;
use crate::options::{self, Argument, Opt};

const CASES: [&str; 8] = [
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE",
];

#[derive(Default)]
pub struct SerdeOptions(pub Vec<Opt>);

impl SerdeOptions {
    pub fn parse(attributes: &[Attribute], errors: &mut Errors) -> Self {
        Self(options::of_attributes(attributes, "serde", errors))
    }

    pub fn has(&self, names: &[&str]) -> bool {
        self.0.iter().any(|option| names.iter().any(|name| option.name == name))
    }

    /// The values of `name = "…"` and of `name(deserialize = "…")`.
    pub fn texts<'a>(&'a self, name: &'a str) -> impl Iterator<Item = LitStr> + 'a {
        self.0.iter().filter(move |option| option.name == name).filter_map(|option| match &option.argument {
            Argument::Value(value) => syn::parse2(value.clone()).ok(),
            Argument::List(list) => {
                Self(options::parse(list.clone(), &mut Errors::default())).text("deserialize")
            }
            Argument::None => None,
        })
    }

    pub fn text(&self, name: &str) -> Option<LitStr> {
        self.texts(name).next()
    }

    /// The key or name under which a member is read, then its aliases.
    pub fn names(&self, ident: &Ident, container: &Self, is_variant: bool) -> Vec<String> {
        let written = syn::ext::IdentExt::unraw(ident).to_string();
        let name = match (self.text("rename"), container.text("rename_all")) {
            (Some(name), _) => name.value(),
            (None, Some(case)) => recase(&written, &case.value(), is_variant),
            (None, None) => written,
        };
        std::iter::once(name).chain(self.texts("alias").map(|alias| alias.value())).collect()
    }

    pub fn check_case(&self, errors: &mut Errors) {
        for case in self.texts("rename_all").filter(|case| !CASES.contains(&case.value().as_str())) {
            errors.at(case, format!("unknown case; expected one of \"{}\"", CASES.join("\", \"")));
        }
    }

    pub fn attribute(&self) -> TokenStream {
        let options = &self.0;
        if options.is_empty() { TokenStream::new() } else { quote!(#[serde(#(#options),*)]) }
    }
}

/// Gives the names that serde's `rename_all` gives.
fn recase(name: &str, case: &str, is_variant: bool) -> String {
    let (mut snake, mut pascal) = (String::new(), String::new());
    let mut starts_word = true;
    for (index, c) in name.char_indices() {
        if is_variant && index > 0 && c.is_uppercase() {
            snake.push('_');
        }
        snake.push(if is_variant { c.to_ascii_lowercase() } else { c });
        if is_variant || c != '_' {
            pascal.push(if starts_word && !is_variant { c.to_ascii_uppercase() } else { c });
        }
        starts_word = c == '_';
    }
    match case {
        "lowercase" if is_variant => name.to_ascii_lowercase(),
        "UPPERCASE" => name.to_ascii_uppercase(),
        "PascalCase" => pascal,
        "camelCase" => pascal
            .char_indices()
            .map(|(index, c)| if index == 0 { c.to_ascii_lowercase() } else { c })
            .collect(),
        "snake_case" => snake,
        "SCREAMING_SNAKE_CASE" => snake.to_ascii_uppercase(),
        "kebab-case" => snake.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => snake.to_ascii_uppercase().replace('_', "-"),
        _ => name.to_owned(),
    }
}
