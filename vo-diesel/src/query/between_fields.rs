//! Comparing one field with another of its type, each stored in its own way.

use std::marker::PhantomData;

use diesel::QueryResult;
use diesel::query_builder::{AstPass, QueryFragment};
use diesel::result::Error;
use diesel::sql_types::Bool;

use super::Field;
use super::filter::{EQ, GE, GT, LE, LT, NE, ranking};
use super::money_sql::MoneySql;
use super::operand::{Comparand, Side};
use super::order::Ranked;
use super::select::{Columns, FieldSql, KindOf, ValueOf};
use crate::backend::{Backend, Syntax};
use crate::mapping::{ColumnLayout, Content, TypedSql, kind, sql_marker};

/// A kind of mapping whose columns hold the value's own parts.
pub trait Direct {}

impl<ST> Direct for kind::Scalar<ST> {}
impl<K> Direct for kind::Parts<K> {}
impl<ST> Direct for kind::Cash<ST> {}

#[diagnostic::on_unimplemented(
    message = "SQL cannot compare these fields, as they are stored in different forms",
    note = "both must be in columns, both JSON, or both stored through the same conversion"
)]
pub trait Alike<Other> {}

#[diagnostic::do_not_recommend]
impl<A: Direct, B: Direct> Alike<B> for A {}
#[diagnostic::do_not_recommend]
impl Alike<kind::Json> for kind::Json {}
#[diagnostic::do_not_recommend]
impl Alike<kind::Converted> for kind::Converted {}

pub struct ByField<R>(PhantomData<R>);

#[diagnostic::do_not_recommend]
impl<V, R, P, Q> Comparand<V, P> for Field<V, R, Q> {
    type Side = ByField<R>;

    fn comparand(&self) -> Option<&V> {
        None
    }
}

macro_rules! sides {
    ($($op:ident $(if $ranked:ident)?),*) => {$(
        impl<L: FieldSql, R: FieldSql> Side<L, $op> for ByField<R>
        where
            KindOf<L>: Alike<KindOf<R>>,
            $(KindOf<R>: $ranked<ValueOf<R>>,)?
        {
            type Test = TypedSql<(L::Anchor, R::Anchor), Bool, Between<L, R, $op>>;

            fn test(_: Option<&ValueOf<L>>) -> Self::Test {
                Between::new().into()
            }
        }
    )*};
}
sides!(EQ, NE, LT if Ranked, LE if Ranked, GT if Ranked, GE if Ranked);

sql_marker!(Between[L, R][OP: u8]);

impl<L: FieldSql, R: FieldSql, DB: Backend, const OP: u8> QueryFragment<DB> for Between<L, R, OP> {
    fn walk_ast<'b>(&'b self, mut out: AstPass<'_, 'b, DB>) -> QueryResult<()> {
        let pair = Pair {
            left: Columns::of::<L, DB>(),
            right: Columns::of::<R, DB>(),
            rank: ranking(OP),
            syntax: DB::SYNTAX,
        };
        let condition = pair.condition().ok_or_else(|| {
            let [left, right] = [&pair.left, &pair.right].map(|field| field.layout[0].place.field());
            Error::QueryBuilderError(
                format!("`{left}` and `{right}` cannot be compared, as they are stored in different forms")
                    .into(),
            )
        })?;
        out.push_sql(&format!("({}({condition}))", if OP == NE { "NOT " } else { "" }));
        Ok(())
    }
}

struct Pair {
    left: Columns,
    right: Columns,
    rank: Option<&'static str>,
    syntax: &'static Syntax,
}

/// The columns that hold parts of the value, with their places in the field and the parts' paths.
fn parts(field: &Columns) -> Vec<(usize, &'static str)> {
    let is_part = |column: &ColumnLayout| {
        !column.is_currency && !matches!(column.content, Content::Digest | Content::Reference { .. })
    };
    let columns = field.layout.iter().enumerate().filter(|(_, column)| is_part(column));
    let mut parts: Vec<_> =
        columns.map(|(index, column)| (index, &column.place.path[column.place.field().len()..])).collect();
    parts.sort_by_key(|&(_, path)| path);
    parts
}

impl Pair {
    /// SQL that is never NULL. `None` if some part is stored in two forms.
    fn condition(&self) -> Option<String> {
        if let Some((left, right)) =
            MoneySql::of(&self.left, self.syntax).zip(MoneySql::of(&self.right, self.syntax))
        {
            return Some(self.money(&left, &right));
        }
        let (left, right) = (parts(&self.left), parts(&self.right));
        let are_same_parts = left.len() == right.len()
            && (left.len() == 1 || left.iter().zip(&right).all(|(a, b)| a.1 == b.1));
        let each = left
            .iter()
            .zip(&right)
            .map(|(left, right)| self.part(left.0, right.0).filter(|_| are_same_parts));
        Some(each.collect::<Option<Vec<_>>>()?.join(" AND "))
    }

    fn part(&self, left: usize, right: usize) -> Option<String> {
        let (a, b) = (&self.left.layout[left], &self.right.layout[right]);
        let (x, y) = (self.left.sql(a), self.right.sql(b));
        let holds = match (&a.content, &b.content) {
            _ if a.place.encodings != b.place.encodings => return None,
            (Content::Presence, Content::Presence) => {
                return Some(format!("coalesce({x}, 1 = 0) = coalesce({y}, 1 = 0)"));
            }
            (Content::Amount { .. }, Content::Amount { .. }) => {
                return Some(self.money(
                    &MoneySql::at(&self.left, left, self.syntax)?,
                    &MoneySql::at(&self.right, right, self.syntax)?,
                ));
            }
            (Content::Document, Content::Document) => {
                let json = |column: &ColumnLayout, sql: &str| {
                    if column.is_of_type("Jsonb") {
                        self.syntax.json.select_jsonb.with(sql)
                    } else {
                        sql.to_owned()
                    }
                };
                self.syntax.json.equals.with_pair(&json(a, &x), &json(b, &y))
            }
            // An enum type of the database's own compares with no other.
            (Content::Value { .. }, Content::Value { .. })
                if a.sql_type != b.sql_type && !(a.has_diesel_type() && b.has_diesel_type()) =>
            {
                format!("{} = {}", self.syntax.as_text.with(&x), self.syntax.as_text.with(&y))
            }
            (Content::Value { .. }, Content::Value { .. }) => format!("{x}{}{y}", self.rank.unwrap_or(" = ")),
            _ => return None,
        };
        Some(self.unless_null(&x, &y, &holds))
    }

    fn money(&self, left: &MoneySql, right: &MoneySql) -> String {
        let [x, y] = [left, right].map(|money| {
            if left.in_minor_units == right.in_minor_units {
                money.number()
            } else {
                money.in_major_units(left.fixed.or(right.fixed))
            }
        });
        let holds =
            format!("{} = {} AND {x}{}{y}", left.currency, right.currency, self.rank.unwrap_or(" = "));
        self.unless_null(&left.amount, &right.amount, &holds)
    }

    /// Two absent values are equal, and have no rank.
    fn unless_null(&self, x: &str, y: &str, holds: &str) -> String {
        let both_absent =
            if self.rank.is_some() { String::new() } else { format!(" OR {x} IS NULL AND {y} IS NULL") };
        format!("({x} IS NOT NULL AND {y} IS NOT NULL AND {holds}{both_absent})")
    }
}
