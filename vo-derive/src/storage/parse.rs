//! From `#[record(…)]` and `#[value_table(…)]` to the model.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, LitStr, Path, Type};

use super::model::{Field, Part, Record, Strategy, ValueTable};
use crate::errors::Errors;
use crate::options::{self, Argument, Opt};

const FIELD_OPTIONS: [&str; 8] =
    ["column", "composite", "prefix", "separate", "json", "native_enum", "key", "accessor"];
const VALUE_TABLE_OPTIONS: [&str; 8] =
    ["table", "value", "columns", "column", "json", "native_enum", "digest", "crate"];

/// Options that may each be given once.
struct Given(Vec<Opt>);

impl Given {
    fn new(input: &[syn::Attribute], attribute: &str, known: &[&str], errors: &mut Errors) -> Self {
        let mut given = Self(Vec::new());
        for option in options::of_attributes(input, attribute, errors) {
            if !known.contains(&option.key().as_str()) {
                errors.unknown(&option.name, "option", known);
            } else if given.get(&option.key()).is_some() {
                errors.at(&option.name, format!("`{}` is given twice; remove one", option.name));
            } else {
                given.0.push(option);
            }
        }
        given
    }

    fn get(&self, name: &str) -> Option<&Opt> {
        self.0.iter().find(|option| option.name == name)
    }

    fn value<T: syn::parse::Parse>(&self, name: &str, example: &str, errors: &mut Errors) -> Option<T> {
        self.get(name)?.value(example, errors)
    }

    fn required<T: syn::parse::Parse>(
        &self,
        name: &str,
        example: &str,
        input: &DeriveInput,
        attribute: &str,
        errors: &mut Errors,
    ) -> Option<T> {
        if self.get(name).is_none() {
            errors.at(&input.ident, format!("`{name}` is missing; add `#[{attribute}({name} = {example})]`"));
        }
        self.value(name, example, errors)
    }

    fn krate(&self, errors: &mut Errors) -> TokenStream {
        self.value::<Path>("crate", "path::to::vo_diesel", errors)
            .map_or_else(|| quote!(::vo_diesel), ToTokens::into_token_stream)
    }

    /// The one strategy that is named, if any.
    fn strategy(&self, names: &[&str], errors: &mut Errors) -> Option<&Opt> {
        let mut named = self.0.iter().filter(|option| names.contains(&option.key().as_str()));
        let first = named.next()?;
        for other in named {
            errors.at(
                &other.name,
                format!("a value is stored one way; keep either `{}` or `{}`", first.name, other.name),
            );
        }
        Some(first)
    }
}

pub fn record(input: &DeriveInput, errors: &mut Errors) -> Option<Record> {
    let given = Given::new(&input.attrs, "record", &["table", "crate"], errors);
    let (krate, table) =
        (given.krate(errors), given.required("table", "your_table", input, "record", errors));
    let named = match &input.data {
        Data::Struct(data) if matches!(data.fields, Fields::Named(_)) && !data.fields.is_empty() => {
            &data.fields
        }
        _ => {
            errors.at(&input.ident, "a record is a struct with named fields");
            return None;
        }
    };
    let fields: Vec<_> = named.iter().map(|written| field(written, errors)).collect();
    let mut fields: Vec<_> = fields.into_iter().collect::<Option<_>>()?;
    if !fields.iter().any(|field| field.is_key) {
        let is_id =
            |field: &&mut Field| matches!(&field.strategy, Strategy::Column(column) if column == "id");
        fields.iter_mut().filter(is_id).for_each(|field| field.is_key = true);
    }
    let generated =
        fields.iter().filter(|field| field.is_key && crate::types::inside(&field.ty, "Option").is_some());
    for extra in generated.skip(1) {
        errors.at(&extra.ty, "a database generates one column of a key at most; remove this `Option`");
    }
    columns_differ(fields.iter().flat_map(|field| field.strategy.columns()), errors);
    Some(Record { krate, table: table?, fields })
}

fn field(written: &syn::Field, errors: &mut Errors) -> Option<Field> {
    let given = Given::new(&written.attrs, "record", &FIELD_OPTIONS, errors);
    let name = written.ident.clone()?;
    let column = given.value::<Ident>("column", "column_name", errors);
    let chosen = given.strategy(&["composite", "separate", "json", "native_enum"], errors);
    let is_composite = chosen.is_some_and(|option| option.name == "composite");
    if let Some(prefix) = given.get("prefix").filter(|_| !is_composite) {
        errors.at(&prefix.name, "`prefix` goes with `composite(…)`; to name one column, write `column = …`");
    }
    if let Some(column) = column.as_ref().filter(|_| is_composite) {
        errors.at(
            column,
            "a composite has several columns; write `prefix = \"…\"`, or `composite(part = column, …)`",
        );
    }
    let mut is_key = given.get("key").is_some_and(|key| key.flag(errors));
    if let (Some(key), Some(other)) = (given.get("key"), chosen.filter(|option| option.name != "native_enum"))
    {
        errors.at(&key.name, format!("a key is a plain column; remove `key` or `{}`", other.name));
        is_key = false;
    }
    let strategy = match chosen {
        None => Strategy::Column(column.unwrap_or_else(|| name.clone())),
        Some(option) if is_composite => {
            let prefix = given
                .value::<LitStr>("prefix", "\"price\"", errors)
                .map_or_else(|| name.unraw().to_string(), |prefix| prefix.value());
            composite(option, &prefix, errors)?
        }
        Some(option) if option.name == "separate" => Strategy::Separate {
            column: column.unwrap_or_else(|| Ident::new(&format!("{}_id", name.unraw()), name.span())),
            table: Box::new(option.value::<Type>("YourValueTable", errors)?),
        },
        Some(option) => {
            option.flag(errors);
            single(&option.name, column.unwrap_or_else(|| name.clone()), errors)?
        }
    };
    let accessor = given.value("accessor", "function_name", errors).unwrap_or_else(|| name.clone());
    if accessor == "query" {
        errors.at(&accessor, "a function named after this field would hide `query()`; add `#[record(accessor = another_name)]`");
    }
    Some(Field { name, accessor, ty: written.ty.clone(), strategy, is_key })
}

pub fn value_table(input: &DeriveInput, errors: &mut Errors) -> Option<ValueTable> {
    let given = Given::new(&input.attrs, "value_table", &VALUE_TABLE_OPTIONS, errors);
    let table = given.required("table", "your_table", input, "value_table", errors);
    let value = given.required("value", "YourValueObject", input, "value_table", errors);
    let (krate, digest) = (given.krate(errors), given.value::<Ident>("digest", "column_name", errors));
    let column = given.value::<Ident>("column", "column_name", errors);
    let strategy = match (given.strategy(&["columns", "json", "native_enum"], errors), column) {
        (Some(option), None) if option.name == "columns" => composite(option, "", errors)?,
        (Some(option), Some(column)) if option.name != "columns" && option.flag(errors) => {
            single(&option.name, column, errors)?
        }
        (None, Some(column)) => Strategy::Column(column),
        _ => {
            errors.at(&input.ident, "say where the value goes, with one of `columns(part, …)`, `column = name` and `json, column = name`");
            return None;
        }
    };
    columns_differ(strategy.columns().into_iter().chain(&digest), errors);
    Some(ValueTable { krate, table: table?, value: value?, strategy, digest })
}

/// The strategy that `json` or `native_enum` names.
fn single(keyword: &Ident, column: Ident, errors: &mut Errors) -> Option<Strategy> {
    match keyword.to_string().as_str() {
        "json" => Some(Strategy::Json(column)),
        "native_enum" => Some(Strategy::NativeEnum(column)),
        _ => {
            errors.unknown(keyword, "way to store a part,", &["json", "native_enum"]);
            None
        }
    }
}

fn composite(list: &Opt, prefix: &str, errors: &mut Errors) -> Option<Strategy> {
    let items = options::split(list.list_tokens("first_part, second_part", errors));
    let parts: Vec<_> = items.into_iter().map(|item| part(item, prefix, errors)).collect();
    let parts: Vec<_> = parts.into_iter().collect::<Option<_>>()?;
    let mut seen = HashSet::new();
    if let Some(repeated) = parts.iter().find(|part| !seen.insert(part.name.unraw())) {
        errors.at(&repeated.name, format!("the part `{}` is listed twice; remove one", repeated.name));
        return None;
    }
    (!parts.is_empty()).then(|| Strategy::Composite(list.name.clone(), parts))
}

/// `name`, `name = column`, either with `as json` or `as native_enum`, or `name(parts…)`.
fn part(item: TokenStream, prefix: &str, errors: &mut Errors) -> Option<Part> {
    let mut tokens: Vec<_> = item.into_iter().collect();
    let keyword = match tokens.as_slice() {
        [_, .., TokenTree::Ident(word), TokenTree::Ident(keyword)] if word == "as" => Some(keyword.clone()),
        _ => None,
    };
    tokens.truncate(tokens.len() - if keyword.is_some() { 2 } else { 0 });
    let option: Opt = errors.ok(syn::parse2(tokens.into_iter().collect()))?;
    let prefix = prefix.strip_suffix('_').unwrap_or(prefix);
    let name = option.name.clone();
    let derived = if prefix.is_empty() { name.to_string() } else { format!("{prefix}_{}", name.unraw()) };
    let column = match (&option.argument, &keyword) {
        (Argument::List(_), None) => {
            return Some(Part {
                name,
                strategy: composite(&option, derived.trim_start_matches("r#"), errors)?,
            });
        }
        (Argument::List(_), Some(keyword)) => {
            errors.at(keyword, format!("a part is stored one way; remove its list or `as {keyword}`"));
            return None;
        }
        (Argument::Value(_), _) => option.value("column_name", errors)?,
        (Argument::None, _) => {
            let Ok(mut column) = syn::parse_str::<Ident>(&derived) else {
                errors.at(
                    &name,
                    format!("`{derived}` is not a name that `table!` can have; write `{name} = column_name`"),
                );
                return None;
            };
            column.set_span(name.span());
            column
        }
    };
    let strategy =
        keyword.map_or(Some(Strategy::Column(column.clone())), |keyword| single(&keyword, column, errors))?;
    Some(Part { name, strategy })
}

fn columns_differ<'a>(columns: impl Iterator<Item = &'a Ident>, errors: &mut Errors) {
    let mut seen = HashSet::new();
    for column in columns.filter(|column| !seen.insert(column.unraw())) {
        errors.at(column, format!("the column `{column}` is used twice; name another with `column = …`, `prefix = \"…\"` or `part = …`"));
    }
}
