//! What a type's spelling tells. A macro cannot resolve names, so an alias counts as an unknown type.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{GenericArgument, PathArguments, PathSegment, Type};

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];
const FLOATS: [&str; 2] = ["f32", "f64"];
const HEAP: [&str; 7] = ["Vec", "Box", "Rc", "Arc", "VecDeque", "BTreeMap", "BTreeSet"];

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Group(group) => last_segment(&group.elem),
        Type::Paren(paren) => last_segment(&paren.elem),
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    }
}

pub fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|segment| names.iter().any(|name| segment.ident == name))
}

/// The `T` of `Wrapper<T>`.
pub fn inside<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}

pub fn is_string(ty: &Type) -> bool {
    is_named(ty, &["String"])
}

pub fn is_text(ty: &Type) -> bool {
    is_string(ty) || (is_named(ty, &["Box", "Cow"]) && mentions(ty, |ident| ident == "str"))
}

/// `Arc<str>` or `Rc<str>`. Rules take it for text; its conversions are those of any other type.
pub fn is_shared_text(ty: &Type) -> bool {
    is_text_in(ty, "Arc") || is_text_in(ty, "Rc")
}

fn is_text_in(ty: &Type, pointer: &str) -> bool {
    inside(ty, pointer).is_some_and(|inner| is_named(inner, &["str"]))
}

pub fn is_any_text(ty: &Type) -> bool {
    is_string(ty) || is_text_in(ty, "Box") || is_shared_text(ty) || (is_named(ty, &["Cow"]) && is_text(ty))
}

pub fn is_str_reference(ty: &Type) -> bool {
    matches!(ty, Type::Reference(reference) if is_named(&reference.elem, &["str"]))
}

pub fn is_primitive(ty: &Type) -> bool {
    is_number(ty) || is_named(ty, &["bool", "char"])
}

pub fn is_number(ty: &Type) -> bool {
    is_named(ty, &INTEGERS) || is_float(ty)
}

pub fn is_float(ty: &Type) -> bool {
    is_named(ty, &FLOATS)
}

pub fn is_unsigned(ty: &Type) -> bool {
    is_named(ty, &INTEGERS[INTEGERS.len() / 2..])
}

/// The type without its `Option`.
pub fn required(ty: &Type) -> &Type {
    inside(ty, "Option").unwrap_or(ty)
}

/// The type of a standard collection's items, or of a map's values.
pub fn item(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Group(group) => return item(&group.elem),
        Type::Array(array) => return Some(&array.elem),
        _ => {}
    }
    let segment = last_segment(ty)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    let argument = |index: usize| match arguments.args.iter().nth(index)? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    };
    match (segment.ident.to_string().as_str(), argument(0)?) {
        ("Vec" | "VecDeque" | "BTreeSet" | "HashSet", item) => Some(item),
        ("BTreeMap" | "HashMap", _) => argument(1),
        ("Box" | "Arc", Type::Slice(slice)) => Some(&slice.elem),
        _ => None,
    }
}

/// Whether it is a float, or holds floats where `vo_core` can reach them.
pub fn has_reachable_floats(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => has_reachable_floats(&group.elem),
        Type::Slice(slice) => has_reachable_floats(&slice.elem),
        Type::Tuple(tuple) => {
            (2..=4).contains(&tuple.elems.len()) && tuple.elems.iter().all(has_reachable_floats)
        }
        _ if is_named(ty, &["Arc", "VecDeque", "BTreeSet", "HashSet"]) => false,
        _ => {
            is_float(ty)
                || inside(ty, "Option").or(inside(ty, "Box")).or(item(ty)).is_some_and(has_reachable_floats)
        }
    }
}

pub fn has_floats(ty: &Type) -> bool {
    mentions(ty, |ident| FLOATS.iter().any(|float| ident == float))
}

/// Whether the type could lead back to the type that holds it.
pub fn may_recurse(ty: &Type) -> bool {
    mentions(ty, |ident| HEAP.iter().any(|heap| ident == heap))
}

pub fn mentions(tokens: impl ToTokens, wanted: impl Fn(&Ident) -> bool + Copy) -> bool {
    fn search(tokens: TokenStream, wanted: impl Fn(&Ident) -> bool + Copy) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(ident) => wanted(&ident),
            TokenTree::Group(group) => search(group.stream(), wanted),
            _ => false,
        })
    }
    search(tokens.into_token_stream(), wanted)
}

/// The type, and each that is spelt inside it, as far as they are paths.
pub fn paths(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::Group(group) => paths(&group.elem),
        Type::Paren(paren) => paths(&paren.elem),
        Type::Array(array) => paths(&array.elem),
        Type::Slice(slice) => paths(&slice.elem),
        Type::Reference(reference) => paths(&reference.elem),
        Type::Tuple(tuple) => tuple.elems.iter().flat_map(paths).collect(),
        Type::Path(_) => {
            let arguments = match last_segment(ty).map(|segment| &segment.arguments) {
                Some(PathArguments::AngleBracketed(arguments)) => arguments.args.iter().collect(),
                _ => Vec::new(),
            };
            let inner = arguments.into_iter().filter_map(|argument| match argument {
                GenericArgument::Type(inner) if !may_be_constant(inner) => Some(inner),
                _ => None,
            });
            std::iter::once(ty).chain(inner.flat_map(paths)).collect()
        }
        _ => Vec::new(),
    }
}

/// `N` in `ArrayVec<u8, N>` is parsed as a type.
fn may_be_constant(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|segment| {
        segment.arguments.is_none() && !segment.ident.to_string().contains(char::is_lowercase)
    })
}

/// Whether it is one of the standard library's types that hold no value object themselves.
pub fn is_standard(ty: &Type) -> bool {
    is_primitive(ty) || is_named(ty, &["String", "str", "Option", "Cow"]) || is_named(ty, &HEAP)
}

/// Spells out `Self`, for a type that is repeated in other items.
pub fn replace_self(tokens: TokenStream, owner: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => owner.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), replace_self(group.stream(), owner)).into_token_stream()
        }
        other => other.into(),
    };
    tokens.into_iter().map(replace).collect()
}

/// The codec of `vo_core::__private::sql` that puts this type into a column.
pub fn codec(ty: &Type) -> TokenStream {
    own_codec(ty).unwrap_or_else(|| quote!(NativeCodec))
}

/// The same, unless it is left to Diesel.
pub fn own_codec(ty: &Type) -> Option<TokenStream> {
    if is_named(ty, &INTEGERS) {
        Some(quote!(IntegerCodec))
    } else if is_float(ty) {
        Some(quote!(FloatCodec))
    } else if is_string(ty) || is_text_in(ty, "Box") || is_text_in(ty, "Arc") {
        Some(quote!(TextCodec))
    } else {
        is_named(ty, &["BigDecimal"]).then(|| quote!(DecimalCodec))
    }
}

/// The constant by which a record finds a value object's field: FNV-1a of its name.
pub fn part_key(name: &Ident) -> u64 {
    hash(&name.unraw().to_string())
}

/// The same for a variant's field, which in a tuple variant is a number.
pub fn variant_part_key(variant: &Ident, field: &str) -> u64 {
    hash(&format!("{}.{field}", variant.unraw()))
}

fn hash(name: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    name.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// Pairs of pairs. Balanced, so that a wide table stays far from the compiler's recursion limit.
pub fn tree(items: &[TokenStream]) -> TokenStream {
    match items {
        [] => quote!(()),
        [only] => only.clone(),
        _ => {
            let (left, right) = items.split_at(items.len() / 2);
            let (left, right) = (tree(left), tree(right));
            quote!((#left, #right))
        }
    }
}

/// The body of an impl of `Part`, which shows a field of type `ty` at `place` to the storage layer.
/// `core` is the path of `vo_core::__private`.
pub fn part_items(core: &TokenStream, name: &Ident, ty: &Type, place: &TokenStream) -> TokenStream {
    let get = if inside(ty, "Option").is_some() {
        quote!(#place.as_ref())
    } else {
        quote!(::core::option::Option::Some(&#place))
    };
    part_items_by(core, &name.unraw().to_string(), ty, &get)
}

/// The same, where `get` is an `Option` of a reference to the value.
pub fn part_items_by(core: &TokenStream, name: &str, ty: &Type, get: &TokenStream) -> TokenStream {
    let (value, presence) =
        inside(ty, "Option").map_or((ty, quote!(Required)), |value| (value, quote!(Optional)));
    let codec = codec(value);
    quote! {
        type Value = #value;
        type Presence = #core::sql::#presence;
        type Codec = #core::sql::#codec;
        const NAME: &'static ::core::primitive::str = #name;
        #[inline]
        fn part(&self) -> ::core::option::Option<&#value> { #get }
        fn description() -> #core::describe::Nested { #core::description_of!(#value) }
    }
}
