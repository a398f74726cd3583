//! Gathers every mistake, so that one build shows them all.

use std::fmt::Display;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

impl Errors {
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.0.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn ok<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    /// Reports a name that is not among `known`, with the nearest one if it looks like a slip.
    pub fn unknown(&mut self, name: &Ident, what: &str, known: &[&str]) {
        let written = name.to_string();
        let nearest = known.iter().map(|known| (distance(&written, known), known)).min();
        let fix = match nearest {
            Some((edits, nearest)) if edits <= written.len().max(3) / 3 || written.starts_with(*nearest) => {
                format!("did you mean `{nearest}`?")
            }
            _ => format!("expected one of `{}`", known.join("`, `")),
        };
        self.at(name, format!("unknown {what} `{written}`; {fix}"));
    }

    pub fn into_tokens(self) -> TokenStream {
        self.0.into_iter().map(syn::Error::into_compile_error).collect()
    }
}

/// Edits between two words, ignoring case and counting a swap of neighbours as one.
fn distance(left: &str, right: &str) -> usize {
    let (left, right) = (left.to_lowercase().into_bytes(), right.to_lowercase().into_bytes());
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for i in 0..=left.len() {
        for j in 0..=right.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replaced = table[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
                let swapped = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                let swap = if swapped { table[i - 2][j - 2] + 1 } else { usize::MAX };
                replaced.min(swap).min(table[i - 1][j] + 1).min(table[i][j - 1] + 1)
            };
        }
    }
    table[left.len()][right.len()]
}
