//! What the literals in a rule tell.

use std::cmp::Ordering;

use syn::{Expr, ExprLit, Lit, LitFloat, UnOp};

#[derive(Clone, Copy)]
pub enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    /// `None` between an integer and a float, which is a type error.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(own), Self::Integer(other)) => Some(own.cmp(&other)),
            (Self::Float(own), Self::Float(other)) => own.partial_cmp(&other),
            _ => None,
        }
    }
}

/// Without its brackets, or the unseen ones around a macro's argument.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

pub fn number(expr: &Expr) -> Option<Number> {
    match bare(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(integer), .. }) if !integer.suffix().starts_with('f') => {
            integer.base10_parse().ok().map(Number::Integer)
        }
        Expr::Lit(ExprLit { lit: Lit::Float(float), .. }) => float.base10_parse().ok().map(Number::Float),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Some(match number(&unary.expr)? {
            Number::Integer(integer) => Number::Integer(integer.checked_neg()?),
            Number::Float(float) => Number::Float(-float),
        }),
        _ => None,
    }
}

pub fn text(expr: &Expr) -> Option<String> {
    match bare(expr) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}

/// Whether it is made of literals and constants alone, so that a `const fn` can compute it.
pub fn is_constant(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(_) | Expr::Path(_) | Expr::Const(_) => true,
        Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && is_constant(&unary.expr),
        Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expr::Cast(cast) => is_constant(&cast.expr),
        _ => false,
    }
}

/// Respells the whole numbers among a float's limits or choices: `0..=100` becomes `0.0..=100.0`.
pub fn to_floats(expr: &mut Expr) {
    match expr {
        Expr::Lit(ExprLit { lit, .. }) => {
            if let Lit::Int(integer) = &*lit
                && integer.suffix().is_empty()
            {
                *lit = Lit::Float(LitFloat::new(&format!("{}.0", integer.base10_digits()), integer.span()));
            }
        }
        Expr::Group(group) => to_floats(&mut group.expr),
        Expr::Paren(paren) => to_floats(&mut paren.expr),
        Expr::Unary(unary) => to_floats(&mut unary.expr),
        Expr::Range(range) => range.start.iter_mut().chain(&mut range.end).for_each(|end| to_floats(end)),
        Expr::Array(array) => array.elems.iter_mut().for_each(to_floats),
        Expr::Tuple(tuple) => tuple.elems.iter_mut().for_each(to_floats),
        Expr::Call(call)
            if crate::types::mentions(&call.func, |name| name == "Included" || name == "Excluded") =>
        {
            call.args.iter_mut().for_each(to_floats);
        }
        _ => {}
    }
}
