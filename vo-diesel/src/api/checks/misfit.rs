//! The errors of a value that does not fit its column.
//!
//! Each function has up to four causes. A derive works out the first that applies, and passes its number; 0 is none.
//! The functions are written out, as the compiler would quote a macro in each error.

use crate::mapping::{Bare, TableColumn};

pub struct Fit;
pub struct Misfit;
pub struct Cause<const NUMBER: u8>;

pub trait Verdicts {
    type First;
    type Second;
    type Third;
    type Fourth;
}

macro_rules! verdicts {
    ($($number:literal: $first:ty, $second:ty, $third:ty, $fourth:ty;)*) => {$(
        impl Verdicts for Cause<$number> {
            type First = $first;
            type Second = $second;
            type Third = $third;
            type Fourth = $fourth;
        }
    )*};
}

verdicts! {
    0: Fit, Fit, Fit, Fit;
    1: Misfit, Fit, Fit, Fit;
    2: Fit, Misfit, Fit, Fit;
    3: Fit, Fit, Misfit, Fit;
    4: Fit, Fit, Fit, Misfit;
}

macro_rules! causes {
    ($($name:ident $note:tt)*) => {$(
        #[diagnostic::on_unimplemented(
            message = "`{T}` cannot be stored like this in `{C}`, a column of type `{ST}`",
            label = "does not fit its column",
            note = $note
        )]
        pub trait $name<T, C, ST> {}

        #[diagnostic::do_not_recommend]
        impl<T, C, ST> $name<T, C, ST> for Fit {}
    )*};
}

causes! {
    AsMoney "money is stored with `money(USD)`, `money(USD, minor_units)` or `money(currency = column)`"
    AsEnum "an enum needs `numbered(First = 0, …)` for an integer column, `native_enum` for the database's own enum type, and `via = …` for any other"
    AsParts "a value with parts needs `composite(…)` (an enum, `variants(…)`), `separate = …` or `json`; `via = …` makes one column of it"
    AsValue "`via = …` converts it to a type that fits; for text there are `via = vo_diesel::AsText` and `json`"
    JsonColumn "`json` needs a `Json`, `Jsonb` or `Text` column"
    JsonValue "`json` needs a type that has `Serialize` and `Deserialize`; `via = …` converts it to one"
    MajorMoney "`money(…)` is for `Money` and newtypes around it; `via = …` converts another type to one"
    WholeUnits "if the column counts cents, add `minor_units`, as in `money(USD, minor_units)`; whole units need `via = …`"
    DecimalColumn "`money(…)` needs a numeric, floating-point, text or integer column; any other needs `via = …`"
    MinorMoney "`money(…)` is for `Money` and newtypes around it; `via = …` converts another type to one"
    MinorColumn "`minor_units` needs an integer column; without it, the column holds major units such as 1.98"
    CurrencyColumn "`currency = …` names a column of text or of an enum type, which holds codes such as USD"
    SharedCurrency "this column is also an amount's `currency`, so make the field a `Currency`, or `read_only`"
    NumberedColumn "`numbered(…)` needs an integer column; any other needs `via = …`"
    NativeEnum "`native_enum` is for a unit enum declared with `#[value_object]`"
    Conversion "the type after `via` must implement `vo_diesel::Convert` for this value"
    HasParts "`composite(…)` is for a `#[value_object]` struct with named fields, or a newtype around one; `via = …` converts to one"
    HasVariants "`variants(…)` is for a `#[value_object]` enum with data; a unit enum is one column as it is"
    PositionColumn "`position` names an integer column"
    FlagColumn "`present` names a `Bool` column"
    IdColumn "`separate` needs an integer column for the row's id; name it with `column = …`"
    DigestColumn "`digest` names a `Binary` column"
    DigestValue "`digest` needs a type that has `Serialize`"
    Version "`version` needs an integer, such as an `i32`, in an integer column"
}

pub const fn column<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: AsMoney<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Second: AsEnum<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Third: AsParts<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Fourth: AsValue<T, C, Bare<C>>,
{
    true
}

pub const fn json<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: JsonColumn<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Second: JsonValue<T, C, Bare<C>>,
{
    true
}

pub const fn major_units<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: MajorMoney<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Second: WholeUnits<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Third: DecimalColumn<T, C, Bare<C>>,
{
    true
}

pub const fn minor_units<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: MinorMoney<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Second: MinorColumn<T, C, Bare<C>>,
{
    true
}

pub const fn currency<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: CurrencyColumn<T, C, Bare<C>>,
{
    true
}

pub const fn shared_currency<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: SharedCurrency<T, C, Bare<C>>,
{
    true
}

pub const fn numbered<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: NumberedColumn<T, C, Bare<C>>,
{
    true
}

pub const fn native_enum<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: NativeEnum<T, C, Bare<C>>,
{
    true
}

pub const fn via<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: Conversion<T, C, Bare<C>>,
{
    true
}

pub const fn composite<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: HasParts<T, C, Bare<C>>,
{
    true
}

pub const fn variants<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: HasVariants<T, C, Bare<C>>,
{
    true
}

pub const fn position<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: PositionColumn<T, C, Bare<C>>,
{
    true
}

pub const fn present<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: FlagColumn<T, C, Bare<C>>,
{
    true
}

pub const fn separate<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: IdColumn<T, C, Bare<C>>,
{
    true
}

pub const fn digest<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: DigestColumn<T, C, Bare<C>>,
    <Cause<N> as Verdicts>::Second: DigestValue<T, C, Bare<C>>,
{
    true
}

pub const fn version<T, C: TableColumn, const N: u8>() -> bool
where
    Cause<N>: Verdicts,
    <Cause<N> as Verdicts>::First: Version<T, C, Bare<C>>,
{
    true
}
