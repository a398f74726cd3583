//! From `#[record(…)]`, `#[value_table(…)]` and `#[value_list(…)]` to the model.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, LitInt, LitStr, Type};

use super::by_name;
use super::given::Given;
use super::model::{Duty, Field, List, Record, Strategy, Usage, ValueList, ValueTable};
use super::strategy::{SINGLE, composite, single, wrapped};
use crate::errors::Errors;
use crate::options::Argument;

const DUTIES: [&str; 4] = ["key", "default", "read_only", "version"];
const FIELD_OPTIONS: [&str; 10] =
    ["column", "composite", "prefix", "present", "separate", "list", "variants", "via", "skip", "accessor"];
const VALUE_TABLE_OPTIONS: [&str; 8] =
    ["table", "value", "columns", "column", "variants", "via", "digest", "crate"];
const VALUE_LIST_OPTIONS: [&str; 12] = [
    "table", "value", "owner", "position", "first", "match_by", "columns", "column", "separate", "variants",
    "via", "crate",
];

pub fn record(input: &DeriveInput, errors: &mut Errors) -> Option<Record> {
    let given = Given::new(&input.attrs, "record", &["table", "crate", "without", "identifiable"], errors);
    let (krate, table) =
        (given.krate(errors), given.required("table", "your_table", input, "record", errors));
    let without = given.get("without").map(|without| without.names(by_name::TRAIT, errors));
    for other in without.iter().flatten().filter(|&name| name != by_name::TRAIT) {
        errors.unknown(other, "trait", &[by_name::TRAIT]);
    }
    let named = match &input.data {
        Data::Struct(data) if matches!(data.fields, Fields::Named(_)) && !data.fields.is_empty() => {
            &data.fields
        }
        _ => {
            errors.at(&input.ident, "a record is a struct with named fields");
            return None;
        }
    };
    let (mut fields, mut lists, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
    for written in named {
        let given =
            Given::new(&written.attrs, "record", &[&FIELD_OPTIONS[..], &SINGLE, &DUTIES].concat(), errors);
        if given.get("skip").is_some_and(|skip| skip.flag(errors)) {
            for other in given.iter().filter(|option| option.name != "skip") {
                errors.at(&other.name, format!("a field with `skip` has no column; remove `{}`", other.name));
            }
            skipped.push((written.ident.clone()?, written.ty.clone()));
        } else if given.get("list").is_some() {
            lists.push(list(written, &given, errors)?);
        } else {
            fields.push(field(written, &given, errors));
        }
    }
    let mut fields: Vec<_> = fields.into_iter().collect::<Option<_>>()?;
    if fields.is_empty() {
        errors.at(&input.ident, "a record needs a field that has a column");
        return None;
    }
    find_key(&mut fields, errors);
    for extra in fields.iter().filter(|field| field.duty == Duty::Version).skip(1) {
        errors.at(&extra.name, "a record has one version at most");
    }
    columns_differ(fields.iter().flat_map(|field| field.strategy.usages()), errors);
    let supplies_by_name = lists.is_empty() && without.is_none() && !by_name::is_written(input);
    let identifiable = given.get("identifiable").filter(|option| option.flag(errors));
    let has_key = fields.iter().any(|field| field.duty == Duty::Key);
    if let Some(option) = identifiable.filter(|_| !has_key) {
        errors.at(
            &option.name,
            "`identifiable` needs a key field; add `id`, or mark one with `#[record(key)]`",
        );
    }
    if let Some(list) = lists.first().filter(|_| !has_key) {
        errors.at(
            &list.name,
            "the items of a list point at the record's key; add `id`, or mark a field with `#[record(key)]`",
        );
        return None;
    }
    Some(Record {
        lists,
        krate,
        table: table?,
        fields,
        skipped,
        supplies_by_name,
        is_identifiable: identifiable.is_some() && has_key,
    })
}

fn list(written: &syn::Field, given: &Given, errors: &mut Errors) -> Option<List> {
    for other in given.iter().filter(|option| option.name != "list" && option.name != "accessor") {
        errors.at(
            &other.name,
            format!("a list's `#[value_list(…)]` says how it is stored; remove `{}`", other.name),
        );
    }
    if crate::types::inside(&written.ty, "Option").is_some() {
        errors.at(&written.ty, "rows cannot tell an absent list from an empty one; remove this `Option`");
        return None;
    }
    let name = written.ident.clone()?;
    let accessor = given.value("accessor", "function_name", errors).unwrap_or_else(|| name.clone());
    Some(List {
        name,
        accessor,
        ty: written.ty.clone(),
        table: given.value("list", "YourValueList", errors)?,
    })
}

/// Refuses a part in a separate table, unless it `is_allowed` and only composites are around it.
fn in_own_table(strategy: Strategy, is_allowed: bool, errors: &mut Errors) -> Option<Strategy> {
    let Some(table) = strategy.misplaced_table(is_allowed) else { return Some(strategy) };
    errors.at(
        table,
        "only a record's field, a list's item and the plain parts of that can be in a separate table",
    );
    None
}

fn find_key(fields: &mut [Field], errors: &mut Errors) {
    if !fields.iter().any(|field| field.duty == Duty::Key) {
        for id in fields
            .iter_mut()
            .filter(|field| field.strategy.is_scalar() && field.strategy.columns()[0] == "id")
        {
            if !matches!(id.duty, Duty::Value | Duty::Default) {
                errors.at(&id.name, "`id` is the key, which is never updated; make it an `Option` to leave it to the database");
            }
            id.duty = Duty::Key;
        }
    }
    let generated = fields.iter().filter(|field| field.duty == Duty::Key && field.is_optional());
    for (_, extra) in generated.enumerate().filter(|(index, field)| *index > 0 || !field.strategy.is_scalar())
    {
        errors.at(&extra.ty, "a database generates one column of a key at most; remove this `Option`");
    }
}

fn field(written: &syn::Field, given: &Given, errors: &mut Errors) -> Option<Field> {
    let name = written.ident.clone()?;
    let column = given.value::<Ident>("column", "column_name", errors);
    let chosen = given.strategy(&[&SINGLE[..], &["composite", "separate"]].concat(), errors);
    let is_composite = chosen.is_some_and(|option| option.name == "composite");
    if let Some(prefix) = given.get("prefix").filter(|_| !is_composite && given.get("variants").is_none()) {
        errors.at(&prefix.name, "`prefix` goes with `composite(…)`; to name one column, write `column = …`");
    }
    if let Some(column) = column.as_ref().filter(|_| is_composite) {
        errors.at(
            column,
            "a composite has several columns; write `prefix = \"…\"`, or `composite(part = column, …)`",
        );
    }
    let prefix = given
        .value::<LitStr>("prefix", "\"price\"", errors)
        .map_or_else(|| name.unraw().to_string(), |prefix| prefix.value());
    let strategy = match chosen {
        Some(option) if is_composite => composite(option, &prefix, errors)?,
        Some(option) if option.name == "separate" => Strategy::Separate {
            column: column.unwrap_or_else(|| Ident::new(&format!("{}_id", name.unraw()), name.span())),
            table: Box::new(option.value::<Type>("YourValueTable", errors)?),
        },
        _ => single(chosen, column.unwrap_or_else(|| name.clone()), errors)?,
    };
    let strategy = wrapped(strategy, given, &prefix, errors)?;
    let is_separate = matches!(strategy, Strategy::Separate { .. });
    let strategy = in_own_table(strategy, is_separate, errors)?;
    let accessor = given.value("accessor", "function_name", errors).unwrap_or_else(|| name.clone());
    if accessor == "query" {
        errors.at(&accessor, "a function named after this field would hide `query()`; add `#[record(accessor = another_name)]`");
    }
    let field = Field { name, accessor, ty: written.ty.clone(), strategy, duty: Duty::Value };
    Some(Field { duty: duty(&field, given, errors), ..field })
}

fn duty(field: &Field, given: &Given, errors: &mut Errors) -> Duty {
    if let Some(default) = given.get("default").filter(|default| default.flag(errors) && !field.is_optional())
    {
        errors.at(&default.name, "`default` leaves `None` to the database; make the field an `Option`");
        return Duty::Value;
    }
    // An optional key is left to its default anyway.
    let duties: Vec<_> =
        DUTIES.into_iter().filter(|&duty| duty != "default" || given.get("key").is_none()).collect();
    let Some(option) = given.one_of(&duties, "these say different things of who writes the column", errors)
    else {
        return Duty::Value;
    };
    if option.name == "default" {
        return Duty::Default;
    }
    option.flag(errors);
    let not_a_key =
        ["json", "separate", "present", "variants"].into_iter().find(|name| given.get(name).is_some());
    let mistake = match (option.key().as_str(), not_a_key) {
        ("key", None) => return Duty::Key,
        ("key", Some(other)) => format!("a key is made of plain columns; remove `key` or `{other}`"),
        ("version", _) if !field.is_optional() && matches!(field.strategy, Strategy::Column(_)) => {
            return Duty::Version;
        }
        ("version", _) => "a version is a plain integer that is always there, such as an `i32`".to_owned(),
        _ => return Duty::ReadOnly,
    };
    errors.at(&option.name, mistake);
    Duty::Value
}

pub fn value_table(input: &DeriveInput, errors: &mut Errors) -> Option<ValueTable> {
    let given =
        Given::new(&input.attrs, "value_table", &[&VALUE_TABLE_OPTIONS[..], &SINGLE].concat(), errors);
    let table = given.required("table", "your_table", input, "value_table", errors);
    let value = given.required("value", "YourValueObject", input, "value_table", errors);
    let (krate, digest) = (given.krate(errors), given.value::<Ident>("digest", "column_name", errors));
    let strategy = whole_table(input, &given, errors)?;
    let strategy = in_own_table(strategy, false, errors)?;
    let hashed = digest.iter().map(|column| Usage { column, is_currency: false, is_plain: false });
    columns_differ(strategy.usages().into_iter().chain(hashed), errors);
    Some(ValueTable { krate, table: table?, value: value?, strategy, digest })
}

pub fn value_list(input: &DeriveInput, errors: &mut Errors) -> Option<ValueList> {
    let given = Given::new(&input.attrs, "value_list", &[&VALUE_LIST_OPTIONS[..], &SINGLE].concat(), errors);
    let table = given.required("table", "your_table", input, "value_list", errors);
    let value = given.required("value", "YourValueObject", input, "value_list", errors);
    let owners = match given.get("owner").filter(|owner| matches!(owner.argument, Argument::List(_))) {
        Some(owners) => Some(owners.names("first_column, second_column", errors)),
        None => given
            .required("owner", "column_name", input, "value_list", errors)
            .map(|column: Ident| vec![column]),
    };
    let first = given.value::<LitInt>("first", "1", errors).and_then(|first| errors.ok(first.base10_parse()));
    let position = given
        .value::<Ident>("position", "column_name", errors)
        .map(|column| (column, first.unwrap_or_default()));
    if let Some(first) = given.get("first").filter(|_| given.get("position").is_none()) {
        errors.at(&first.name, "`first` goes with `position = column_name`");
    }
    let match_by =
        given.get("match_by").map_or_else(Vec::new, |parts| parts.names("part, other_part", errors));
    let (krate, strategy) = (given.krate(errors), whole_table(input, &given, errors)?);
    let (owners, strategy): (Vec<_>, _) = (owners?, in_own_table(strategy, true, errors)?);
    let links = owners.iter().chain(position.iter().map(|(column, _)| column));
    columns_differ(
        strategy.usages().into_iter().chain(links.map(|column| Usage {
            column,
            is_currency: false,
            is_plain: false,
        })),
        errors,
    );
    Some(ValueList { krate, table: table?, value: value?, strategy, owners, position, match_by })
}

/// The strategy of a table that holds one kind of value.
fn whole_table(input: &DeriveInput, given: &Given, errors: &mut Errors) -> Option<Strategy> {
    let column = given.value::<Ident>("column", "column_name", errors);
    let chosen = given.strategy(&[&SINGLE[..], &["columns", "separate"]].concat(), errors);
    let strategy = match (chosen.filter(|option| option.name == "columns"), column) {
        (Some(parts), None) => composite(parts, "", errors)?,
        (None, Some(column)) => single(chosen, column, errors)?,
        _ => {
            errors.at(&input.ident, "say where the value goes, with one of `columns(part, …)`, `column = name` and `json, column = name`");
            return None;
        }
    };
    wrapped(strategy, given, "", errors)
}

/// Amounts may share the column of their currency, with each other and with one plain field.
fn columns_differ<'a>(usages: impl Iterator<Item = Usage<'a>>, errors: &mut Errors) {
    let mut seen: Vec<Usage> = Vec::new();
    for usage in usages {
        let shares = |a: &Usage, b: &Usage| a.is_currency && (b.is_currency || b.is_plain);
        let column = usage.column;
        if seen.iter().any(|other| {
            other.column.unraw() == column.unraw() && !shares(other, &usage) && !shares(&usage, other)
        }) {
            errors.at(column, format!("the column `{column}` is used twice; name another with `column = …`, `prefix = \"…\"` or `part = …`"));
        }
        seen.push(usage);
    }
}
