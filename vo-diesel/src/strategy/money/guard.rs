//! What `set` checks in SQL, as it has no connection to ask and no sight of the row.

use diesel::QueryResult;
use diesel::query_builder::AstPass;
use vo_core::types::Currency;

use crate::backend::{Argument, Backend};
use crate::dialect::TableName;
use crate::mapping::{Digits, ScaleOf, TableColumn, currency_code};

#[derive(Clone)]
pub struct Guard {
    table: TableName,
    column: &'static str,
    scale: ScaleOf,
    /// A column that other fields share, and what it must hold already.
    shared: Option<(&'static str, Currency)>,
}

impl Guard {
    pub fn new<C: TableColumn>(shared: Option<(&'static str, Currency)>) -> Box<Self> {
        let table = TableName::of::<C::QueryRelation>();
        Box::new(Self { scale: ScaleOf::new(&table, C::NAME), table, column: C::NAME, shared })
    }

    /// Makes the statement fail, rather than write an amount that needs `digits` and would be changed.
    pub fn surround<'b, DB: Backend>(
        &'b self,
        digits: Option<Digits>,
        out: &mut AstPass<'_, 'b, DB>,
        placeholder: impl FnOnce(&mut AstPass<'_, 'b, DB>) -> QueryResult<()>,
    ) -> QueryResult<()> {
        let (syntax, scale) = (DB::SYNTAX, DB::SYNTAX.decimals.limits.zip(digits));
        if scale.is_none() && self.shared.is_none() {
            return placeholder(out);
        }
        let qualified =
            |name| format!("{}.{}", self.table.quoted(syntax.dialect), syntax.dialect.quote(name));
        let column = qualified(self.column);
        let raise = |message| syntax.writing.raise.with_pair(&column, message);
        out.push_sql("CASE WHEN CASE");
        if let Some((shared, currency)) = self.shared {
            let held = currency_code(&qualified(shared), syntax);
            let failure = raise("the amount is not in the currency that it shares with others");
            out.push_sql(&format!(" WHEN {held} <> '{currency}' THEN {failure}"));
        }
        for (question, needed) in
            scale.into_iter().flat_map(|(questions, digits)| questions.into_iter().zip(digits.each()))
        {
            out.push_sql(" WHEN ");
            self.scale.ask(question, &column, |sql, argument| {
                out.push_sql(sql);
                argument.map_or(Ok(()), |argument| argument.push(out))
            })?;
            out.push_sql(&format!(" < {needed} THEN {}", raise("the amount would be rounded by its column")));
        }
        out.push_sql(" ELSE 1 END = 1 THEN ");
        placeholder(out)?;
        out.push_sql(" END");
        Ok(())
    }
}
