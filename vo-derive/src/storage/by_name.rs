//! Whether a record has Diesel's `QueryableByName` from its author, so that a second impl would be an error.
//!
//! A derive is not shown the others in its list, so this looks at the source file.

use proc_macro2::{TokenStream, TokenTree};
use syn::DeriveInput;

use crate::types::mentions;

pub const TRAIT: &str = "QueryableByName";

pub fn is_written(input: &DeriveInput) -> bool {
    let file = proc_macro::is_available().then(|| input.ident.span().unwrap().local_file()).flatten();
    let answer = file.and_then(|file| std::fs::read_to_string(file).ok()).and_then(|source| {
        Some(source.contains(TRAIT) && gives(source.parse().ok()?, &input.ident.to_string()))
    });
    // With no source, the sign of one of Diesel's derives has to do.
    answer.unwrap_or_else(|| input.attrs.iter().any(|attribute| attribute.path().is_ident("diesel")))
}

/// Whether the trait is named before `struct Name` or `for Name` in one item. A macro's `$name` may be any.
fn gives(tokens: TokenStream, name: &str) -> bool {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let mut is_named = false;
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(body) if body.delimiter() == proc_macro2::Delimiter::Brace => {
                if gives(body.stream(), name) {
                    return true;
                }
                is_named = false;
            }
            TokenTree::Group(group) if gives(group.stream(), name) => return true,
            TokenTree::Punct(end) if end.as_char() == ';' => is_named = false,
            TokenTree::Ident(word) if is_named && (word == "struct" || word == "for") => {
                if tokens.get(index + 1).is_some_and(|next| [name, "$"].contains(&next.to_string().as_str()))
                {
                    return true;
                }
            }
            other => is_named |= mentions(other, |ident| ident == TRAIT),
        }
    }
    false
}
