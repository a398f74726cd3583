//! Money in SQL, whether it is stored by `money(…)` or as a composite.

use vo_core::__private::Names;
use vo_core::types::Currency;

use super::select::Columns;
use crate::backend::Syntax;
use crate::mapping::{ColumnLayout, Content, currency_code};
use crate::strategy::money::digits;

pub struct MoneySql {
    pub column: &'static ColumnLayout,
    /// The amount as it is stored.
    pub amount: String,
    pub in_minor_units: bool,
    /// The currency's code in canonical form; empty for NULL.
    pub currency: String,
    pub fixed: Option<Currency>,
    syntax: &'static Syntax,
}

impl MoneySql {
    /// The money whose amount is the field's column at `index`, if that is one of `money(…)`.
    pub fn at(field: &Columns, index: usize, syntax: &'static Syntax) -> Option<Self> {
        let column = &field.layout[index];
        let Content::Amount { currency: fixed, in_minor_units } = column.content else { return None };
        let currency = fixed.map_or_else(
            || currency_code(&field.sql(&field.layout[index - 1]), syntax),
            |fixed| format!("'{fixed}'"),
        );
        Some(Self { column, amount: field.sql(column), in_minor_units, currency, fixed, syntax })
    }

    /// A field that is money, and nothing else.
    pub fn of(field: &Columns, syntax: &'static Syntax) -> Option<Self> {
        let part = |name: &str| {
            let is_part = |column: &&ColumnLayout| {
                column.place.path.split_once('.').is_some_and(|(_, part)| part == name)
            };
            field
                .layout
                .iter()
                .find(is_part)
                .filter(|column| column.place.is_part_of_money && column.place.encodings.is_empty())
        };
        let is_whole =
            |column: &ColumnLayout| !column.place.path.contains('.') && column.place.encodings.is_empty();
        let mut amounts = (0..field.layout.len()).filter(|&index| is_whole(&field.layout[index]));
        amounts.find_map(|index| Self::at(field, index, syntax)).or_else(|| {
            let (column, currency) = part("value").zip(part("currency"))?;
            let currency = currency_code(&field.sql(currency), syntax);
            Some(Self {
                column,
                amount: field.sql(column),
                in_minor_units: true,
                currency,
                fixed: None,
                syntax,
            })
        })
    }

    /// The amount as a number that adds up and sorts as its digits do.
    pub fn number(&self) -> String {
        if self.in_minor_units || self.column.is_of_type("Numeric") {
            return self.amount.clone();
        }
        let decimals = &self.syntax.decimals;
        decimals
            .exact_single
            .filter(|_| self.column.is_of_type("Float"))
            .unwrap_or(decimals.exact)
            .with(&self.amount)
    }

    /// That number in major units, for a currency that is `known` or else in the row.
    pub fn in_major_units(&self, known: Option<Currency>) -> String {
        if !self.in_minor_units {
            return self.number();
        }
        let unit = |decimals: usize| format!("1{}.0", "0".repeat(decimals));
        let divisor = known.map_or_else(
            || {
                let unusual = Currency::NAMES
                    .iter()
                    .filter_map(|name| Currency::find(name))
                    .filter(|&currency| digits::decimals(currency) != 2);
                let cases: Vec<_> = unusual
                    .map(|currency| format!("WHEN '{currency}' THEN {}", unit(digits::decimals(currency))))
                    .collect();
                format!("CASE {} {} ELSE {} END", self.currency, cases.join(" "), unit(2))
            },
            |currency| unit(digits::decimals(currency)),
        );
        // The servers give a quotient only some more decimals than its dividend has.
        format!("({} * 1.0000 / {divisor})", self.amount)
    }
}
