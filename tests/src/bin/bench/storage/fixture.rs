//! A database with the tables, and the one connection that all sides of a duel use.

use std::cell::{RefCell, RefMut};

use diesel::connection::SimpleConnection;
use vo_diesel::prelude::*;
use vo_tests::database::Database;

use super::model::{Account, Shop, account, shop, tables};
use super::{Conn, EMPTY_TABLES, SETTLE};

pub struct Fixture {
    // Closed before the database is removed.
    conn: RefCell<Conn>,
    pub database: Database<Conn>,
}

impl Fixture {
    pub fn new() -> Self {
        Self::with(&tables())
    }

    pub fn with(tables: &str) -> Self {
        let database = Database::new(tables);
        Self { conn: RefCell::new(database.connect()), database }
    }

    pub fn holding(shops: &[Shop], accounts: &[Account]) -> Self {
        let fixture = Self::new();
        Shop::insert_all(&mut *fixture.conn(), shops).unwrap();
        Account::insert_all(&mut *fixture.conn(), accounts).unwrap();
        fixture.settle();
        fixture
    }

    pub fn conn(&self) -> RefMut<'_, Conn> {
        self.conn.borrow_mut()
    }

    pub fn empty(&self) {
        self.conn().batch_execute(EMPTY_TABLES).unwrap();
    }

    /// Does now the housekeeping that would otherwise fall on whichever side reads first.
    pub fn settle(&self) {
        self.settle_tables("shop, location, account");
    }

    pub fn settle_tables(&self, names: &str) {
        self.conn().batch_execute(&SETTLE.replace("{tables}", names)).unwrap();
    }

    pub fn assert_shops(&self, expected: &[Shop]) {
        assert!(Shop::query().order(shop::id).load(&mut *self.conn()).unwrap() == expected);
    }

    pub fn assert_accounts(&self, expected: &[Account]) {
        assert!(Account::query().order(account::id).load(&mut *self.conn()).unwrap() == expected);
    }
}

/// Loads are timed without `ORDER BY`, so their rows are sorted before they are compared.
pub fn assert_same_shops(mut loaded: Vec<Shop>, expected: &[Shop]) {
    loaded.sort_unstable_by_key(|shop| shop.id);
    assert!(loaded == expected);
}
