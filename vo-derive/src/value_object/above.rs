//! A `#[derive(…)]` above the attribute.
//!
//! The compiler has expanded it already and does not pass it on, so only the source file shows it. Where that
//! cannot be read, the compiler's own errors about the two impls remain.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::{Attribute, Path};

use super::derives;
use super::model::{Shape, ValueObject};
use crate::errors::Errors;

/// What stands before the attribute in its file, if it was written there.
pub fn source() -> Option<String> {
    let site = proc_macro::Span::call_site();
    // In another macro's output, the site is that macro's call.
    let attribute =
        site.source_text().filter(|text| text.starts_with("#[") && text.contains("value_object"))?;
    let mut file = std::fs::read_to_string(site.local_file()?).ok()?;
    let earlier: usize = file.split_inclusive('\n').take(site.line().checked_sub(1)?).map(str::len).sum();
    let (column, _) = file[earlier..].char_indices().nth(site.column().checked_sub(1)?)?;
    let rest = file.split_off(earlier + column);
    // A doctest's lines are not those of its file.
    rest.starts_with(attribute.lines().next()?).then_some(file)
}

/// The derives among the attributes at the end of `source`.
fn derives(source: &str) -> Vec<Path> {
    let (mut tail, mut attributes) = (String::new(), Vec::new());
    let lines =
        source.lines().rev().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    for line in lines.take_while(|line| !line.ends_with([';', '{', '}']) && !line.ends_with("*/")) {
        tail = format!("{line}\n{tail}");
        if line.starts_with("#[") {
            let Ok(parsed) = Attribute::parse_outer.parse_str(&tail) else { break };
            attributes = parsed;
        }
    }
    derives::listed(&attributes, &mut Errors::default())
}

/// All of the output, if a derive above is sure to clash: one error, and names that the compiler says no more about.
pub fn refusal(model: &ValueObject, source: &str) -> Option<TokenStream> {
    let clashes = |path: &Path| {
        let name = derives::name(path);
        match name.as_str() {
            "Debug" | "Clone" | "PartialEq" | "Eq" | "Hash" => model.supplies(&name),
            // One that needs no sealed field clashes only if the feature is on.
            "Serialize" | "Deserialize" => {
                model.supplies(&name) && !model.is_enum() && !model.serde.has(&["from", "try_from", "into"])
            }
            _ => false,
        }
    };
    derives(source).into_iter().find(clashes)?;
    let (vis, ident, generics) = (&model.vis, &model.ident, &model.generics);
    let parts = format_ident!("{}Parts", ident.unraw());
    // A name that does not resolve. Beside another error, the compiler passes over it and all that is built on it.
    let unknown = quote!(::core::marker::PhantomData<MoveTheDeriveBelowTheAttribute>);
    let companion = match model.shape {
        Shape::Newtype(_) => quote!(#[allow(warnings)] #vis const #ident: #unknown = loop {};),
        Shape::Struct(_) => quote!(#[allow(warnings)] #vis type #parts #generics = #unknown;),
        Shape::UnitEnum(_) | Shape::DataEnum(_) => TokenStream::new(),
    };
    Some(quote! {
        ::core::compile_error!("move the `#[derive(…)]` below `#[value_object]`; above, it repeats what the attribute supplies");
        #[allow(warnings)] #vis type #ident #generics = #unknown;
        #companion
    })
}

#[cfg(test)]
mod tests {
    fn found(source: &str) -> Vec<String> {
        super::derives(source).iter().map(super::derives::name).collect()
    }

    #[test]
    fn only_the_derives_of_this_item_are_found() {
        assert_eq!(
            found("struct A;\n#[derive(\n  Debug, // why\n  std::Clone,\n)]\n/// Docs.\n#[repr(C)] "),
            ["Debug", "Clone"]
        );
        for source in [
            "#[derive(Debug)]\nstruct A;\n",
            "#[derive(Debug)] struct A; // why\n",
            "#[derive(Debug)]\nstruct A(u8); // [0]\n#[repr(C)]\n",
            "// #[derive(Debug)]\n",
            "/*\n#[derive(Debug)]\n*/\n",
            "/*\n#[derive(Debug)] */\n",
            "#[cfg_attr(any(), derive(Debug))]\n",
        ] {
            assert!(found(source).is_empty(), "{source}");
        }
    }
}
