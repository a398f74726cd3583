//! Repeats items for each backend that is turned on, also in other crates, which cannot see this one's features.
//!
//! Some impls must name their backend: with a parameter they would overlap Diesel's.

#[cfg(feature = "sqlite")]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_sqlite {
    ($db:ident; $($item:tt)*) => { const _: () = { type $db = $crate::__private::diesel::sqlite::Sqlite; $($item)* }; };
}

#[cfg(not(feature = "sqlite"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_sqlite {
    ($($item:tt)*) => {};
}

#[cfg(feature = "postgres")]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_postgres {
    ($db:ident; $($item:tt)*) => { const _: () = { type $db = $crate::__private::diesel::pg::Pg; $($item)* }; };
}

#[cfg(not(feature = "postgres"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_postgres {
    ($($item:tt)*) => {};
}

#[cfg(feature = "mariadb")]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_mariadb {
    ($db:ident; $($item:tt)*) => { const _: () = { type $db = $crate::__private::diesel::mariadb::Mariadb; $($item)* }; };
}

#[cfg(not(feature = "mariadb"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_mariadb {
    ($($item:tt)*) => {};
}

#[cfg(feature = "mysql")]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_mysql {
    ($db:ident; $($item:tt)*) => { const _: () = { type $db = $crate::__private::diesel::mysql::Mysql; $($item)* }; };
}

#[cfg(not(feature = "mysql"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_on_mysql {
    ($($item:tt)*) => {};
}

/// `for_each_backend! { DB; items }`, where the items call the backend `DB`.
#[doc(hidden)]
#[macro_export]
macro_rules! __vo_for_each_backend {
    ($($item:tt)*) => {
        $crate::__vo_on_sqlite! { $($item)* }
        $crate::__vo_on_postgres! { $($item)* }
        $crate::__vo_on_mariadb! { $($item)* }
        $crate::__vo_on_mysql! { $($item)* }
    };
}
pub use __vo_for_each_backend as for_each_backend;
