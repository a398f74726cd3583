//! One table's mapping beside the real table, and the mismatches found so far.

use super::alter::{self, Change};
use super::live::{LiveColumn, LiveTable};
use super::report::Mismatch;
use crate::ddl::Table;
use crate::mapping::ColumnLayout;

pub struct Comparison<'t> {
    pub table: &'t Table,
    pub live: &'t LiveTable,
    pub mismatches: Vec<Mismatch>,
    /// Each column that is to change, with the places of the mismatches that the change mends.
    changes: Vec<(&'t LiveColumn, Change, Vec<usize>)>,
}

impl<'t> Comparison<'t> {
    pub fn new(table: &'t Table, live: &'t LiveTable) -> Self {
        Self { table, live, mismatches: Vec::new(), changes: Vec::new() }
    }

    /// The columns that both have. One that several values share comes once for each.
    pub fn pairs(&self) -> Vec<(&'t ColumnLayout, &'t LiveColumn)> {
        let live = self.live;
        self.table
            .layout
            .own_columns()
            .filter_map(|column| Some((column, live.column(column.name)?)))
            .collect()
    }

    pub fn has(&self, codes: &[&str], column: &str) -> bool {
        let is_there = |found: &Mismatch| found.column().is_some_and(|name| self.live.is_same(name, column));
        self.mismatches.iter().any(|found| codes.contains(&found.code()) && is_there(found))
    }

    pub fn report(
        &mut self,
        code: &'static str,
        column: Option<&str>,
        sentence: String,
        fix: Option<String>,
    ) -> &mut Mismatch {
        let at = self.mismatches.len();
        self.mismatches.push(Mismatch::new(code, &self.table.name, column, sentence, fix));
        &mut self.mismatches[at]
    }

    /// Reports what a change of the column mends. Its mismatches share one fix, or each would undo the others.
    pub fn report_change(
        &mut self,
        code: &'static str,
        column: &'t LiveColumn,
        sentence: String,
        change: Option<Change>,
    ) {
        if self.has(&[code], &column.name) {
            return;
        }
        let at = self.mismatches.len();
        self.report(code, Some(&column.name), sentence, None);
        let Some(change) = change else { return };
        match self.changes.iter_mut().find(|(changed, ..)| changed.name == column.name) {
            Some((_, earlier, places)) => {
                earlier.merge(change);
                places.push(at);
            }
            None => self.changes.push((column, change, vec![at])),
        }
    }

    /// `ALTER TABLE`, and then `action`.
    pub fn alter(&self, action: &str) -> String {
        alter::statement(&self.table.name, self.live, action)
    }

    pub fn finish(mut self) -> Vec<Mismatch> {
        for (column, change, places) in &self.changes {
            match alter::column(&self.table.name, self.live, column, change) {
                Ok(fix) => places.iter().for_each(|&at| self.mismatches[at].fix = Some(fix.clone())),
                Err(cause) => places.iter().for_each(|&at| self.mismatches[at].lack_fix(&cause)),
            }
        }
        self.mismatches
    }
}
