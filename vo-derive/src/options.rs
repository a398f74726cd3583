//! The grammar that all attributes share: `name`, `name = value` and `name(…)`, between commas.
//!
//! Unlike `parse_nested_meta`, this goes on after a mistake.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Expr, Meta, Token, Type};

use crate::errors::Errors;

#[derive(Clone)]
pub struct Opt {
    pub name: Ident,
    pub argument: Argument,
}

#[derive(Clone)]
pub enum Argument {
    None,
    Value(TokenStream),
    List(TokenStream),
}

impl Opt {
    pub fn key(&self) -> String {
        self.name.to_string()
    }

    /// Whether the option stands alone, as it must.
    pub fn flag(&self, errors: &mut Errors) -> bool {
        if !matches!(self.argument, Argument::None) {
            errors.at(&self.name, format!("`{0}` takes no value; write just `{0}`", self.name));
        }
        true
    }

    pub fn value<T: Parse>(&self, example: &str, errors: &mut Errors) -> Option<T> {
        match &self.argument {
            Argument::Value(tokens) if !tokens.is_empty() => {
                let parsed = syn::parse2(tokens.clone());
                parsed
                    .map_err(|cause| errors.at(tokens, format!("{cause}; write `{} = {example}`", self.name)))
                    .ok()
            }
            _ => {
                errors.at(&self.name, format!("`{0}` needs a value; write `{0} = {example}`", self.name));
                None
            }
        }
    }

    pub fn list_tokens(&self, example: &str, errors: &mut Errors) -> TokenStream {
        match &self.argument {
            Argument::List(tokens) if !tokens.is_empty() => tokens.clone(),
            _ => {
                errors.at(&self.name, format!("`{0}` needs a list; write `{0}({example})`", self.name));
                TokenStream::new()
            }
        }
    }

    pub fn list(&self, example: &str, errors: &mut Errors) -> Vec<Opt> {
        parse(self.list_tokens(example, errors), errors)
    }

    /// A list of bare names.
    pub fn names(&self, example: &str, errors: &mut Errors) -> Vec<Ident> {
        let items = self.list(example, errors);
        items.into_iter().filter_map(|item| item.flag(errors).then_some(item.name)).collect()
    }

    /// Fills an option that may be given once.
    pub fn set<T>(&self, slot: &mut Option<T>, value: Option<T>, errors: &mut Errors) {
        if slot.is_some() {
            errors.at(&self.name, format!("`{}` is given twice; remove one", self.name));
        } else {
            *slot = value;
        }
    }
}

impl ToTokens for Opt {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = &self.name;
        tokens.extend(match &self.argument {
            Argument::None => quote!(#name),
            Argument::Value(value) => quote!(#name = #value),
            Argument::List(list) => quote!(#name(#list)),
        });
    }
}

pub fn parse(tokens: TokenStream, errors: &mut Errors) -> Vec<Opt> {
    split(tokens).into_iter().filter_map(|item| errors.ok(syn::parse2(item))).collect()
}

/// The options of every `#[name(…)]` among `attributes`.
pub fn of_attributes(attributes: &[Attribute], name: &str, errors: &mut Errors) -> Vec<Opt> {
    let mut options = Vec::new();
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident(name)) {
        match &attribute.meta {
            Meta::List(list) => options.extend(parse(list.tokens.clone(), errors)),
            other => errors.at(other, format!("write the options in brackets: `#[{name}(…)]`")),
        }
    }
    options
}

/// Cuts at the commas that are not inside a closure's parameters or a type's arguments.
pub fn split(tokens: TokenStream) -> Vec<TokenStream> {
    let items = |input: ParseStream| {
        let mut items = Vec::new();
        while !input.is_empty() {
            let mut item = TokenStream::new();
            if input.peek(Ident::peek_any) && input.peek2(Token![=]) {
                item.extend([input.parse::<TokenTree>()?, input.parse()?]);
            }
            item.extend(whole::<Expr>(input).or_else(|| whole::<Type>(input)));
            while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
                item.extend([input.parse::<TokenTree>()?]);
            }
            items.extend((!item.is_empty()).then_some(item));
        }
        Ok(items)
    };
    items.parse2(tokens).unwrap_or_default()
}

/// Takes a `T` if it reaches to the next comma or the end.
fn whole<T: Parse + ToTokens>(input: ParseStream) -> Option<TokenStream> {
    let ahead = input.fork();
    let parsed: T = ahead.parse().ok()?;
    (ahead.is_empty() || ahead.peek(Token![,])).then(|| {
        input.advance_to(&ahead);
        parsed.into_token_stream()
    })
}

impl Parse for Opt {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let name = Ident::parse_any(input)
            .map_err(|cause| syn::Error::new(cause.span(), "expected the name of an option"))?;
        let argument = match input.parse::<Option<TokenTree>>()? {
            None => Argument::None,
            Some(TokenTree::Punct(sign)) if sign.as_char() == '=' => Argument::Value(input.parse()?),
            Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Parenthesis => {
                Argument::List(list.stream())
            }
            Some(other) => {
                return Err(syn::Error::new(
                    other.span(),
                    format!("expected `,`, `=` or `(` after `{name}`"),
                ));
            }
        };
        if input.is_empty() {
            Ok(Self { name, argument })
        } else {
            Err(input.error("expected `,` between options"))
        }
    }
}

/// The path of `vo_core` that `crate = …` gives. A mistake in it is reported where all options are checked.
pub fn crate_path(options: &[Opt]) -> TokenStream {
    let given = options.iter().find(|option| option.name == "crate");
    let path = given.and_then(|option| option.value::<syn::Path>("", &mut Errors::default()));
    path.map_or_else(|| quote!(::vo_core), ToTokens::into_token_stream)
}
