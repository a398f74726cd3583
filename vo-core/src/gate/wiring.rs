//! Small helps for the type checking of generated code.

/// Gives a closure written in an attribute the type of its argument.
#[inline(always)]
pub fn call<T, R>(value: T, function: impl FnOnce(T) -> R) -> R {
    function(value)
}

/// Fails to compile for a field that would make the value object's `Eq` a lie.
#[inline(always)]
pub fn assert_eq<T: Eq + ?Sized>() {}

/// Fails to compile for a field that would make the value object's `Ord` a lie.
#[inline(always)]
pub fn assert_ord<T: Ord + ?Sized>() {}
