//! The impls that a derive asks for.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use vo_core::value_object;

#[value_object(normalize(trim, lowercase))]
#[derive(Deref, From, Borrow, PartialEqInner, AsRef)]
struct Name(String);

#[value_object(validate(range(1..=99)))]
#[derive(Copy, PartialOrd, Deref, Borrow, PartialEqInner)]
struct Quantity(u8);

#[value_object(validate(not_empty))]
#[derive(IntoIterator, Borrow, Deref)]
struct Names(Vec<Name>);

#[value_object]
#[derive(Deref, From)]
struct Point {
    x: i8,
    y: i8,
}

#[test]
fn deref_shows_the_inner_value_or_the_parts() {
    assert_eq!((Name::new(" Ada").len(), *Quantity::new_const(3), Point::new(1, 2).y), (3, 3, 2));
}

#[test]
fn from_still_normalises() {
    assert_eq!(Name::from(" ADA"), Name::from("ada".to_owned()));
    assert_eq!(Point::from(PointParts { x: 1, y: 2 }), Point::new(1, 2));
}

#[test]
fn a_collection_is_iterated_by_value_and_by_reference() {
    let names = Names::try_new(vec!["a".into(), "b".into()]).unwrap();
    let borrowed: Vec<&Name> = (&names).into_iter().collect();
    assert_eq!(borrowed, ["a", "b"]);
    assert_eq!(names.into_iter().map(Name::into_inner).collect::<String>(), "ab");

    #[value_object]
    #[derive(IntoIterator)]
    struct Index<K, V>(BTreeMap<K, V>);
    let index = Index::new(BTreeMap::from([(1, 'a')]));
    assert!((&index).into_iter().eq([(&1, &'a')]) && index.into_iter().eq([(1, 'a')]));
}

#[test]
fn a_set_is_searched_by_the_inner_value() {
    #[value_object]
    #[derive(Borrow)]
    struct Shared(Arc<str>);

    let names = HashSet::from([Name::new("ada")]);
    assert!(names.contains("ada") && names.contains::<String>(&"ada".into()));
    assert!(HashSet::from([Quantity::new_const(3)]).contains(&3));
    assert!(HashSet::from([Names::try_new(vec!["a".into()]).unwrap()]).contains(&[Name::new("a")][..]));
    assert!(HashSet::from([Shared::new("a".into())]).contains("a"));
}

#[test]
fn a_value_is_compared_with_its_inner_type_on_either_side() {
    #[value_object]
    #[derive(PartialEqInner)]
    struct Any<T>(T);
    #[value_object]
    #[derive(PartialEqInner)]
    struct Boxed(Box<str>);

    let (name, three, owned) = (Name::new("Ada"), Quantity::new_const(3), "ada".to_owned());
    assert!(name == "ada" && name != "Ada" && name == *"ada" && name == owned);
    assert_eq!(("ada" == name, owned == name, 3 == three), (true, true, true));
    assert_eq!((three > 2, three > 3, 4 > three), (true, false, true));
    assert!(Any::new('a') == 'a' && Boxed::new("a".into()) == "a");
}

#[test]
fn what_is_not_asked_for_can_be_written_by_hand() {
    #[value_object]
    struct Own(Vec<u8>);

    impl std::ops::Deref for Own {
        type Target = [u8];
        fn deref(&self) -> &[u8] {
            self.get()
        }
    }
    impl Borrow<Vec<u8>> for Own {
        fn borrow(&self) -> &Vec<u8> {
            vo_core::ValueObject::as_parts(self)
        }
    }
    impl PartialEq<Vec<u8>> for Own {
        fn eq(&self, other: &Vec<u8>) -> bool {
            self.len() == other.len()
        }
    }
    impl IntoIterator for Own {
        type Item = usize;
        type IntoIter = std::ops::Range<usize>;
        fn into_iter(self) -> Self::IntoIter {
            0..self.len()
        }
    }
    assert!(Own::new(vec![7]) == vec![8] && Own::new(vec![7]).into_iter().eq([0]));
}

/// The import of another crate's derive stays in use, though the macro writes the impl.
#[deny(unused_imports)]
mod imported {
    use serde::Serialize as Deref;

    #[vo_core::value_object]
    #[derive(Deref)]
    struct Count(u8);

    #[test]
    fn it_is_not_run() {
        assert_eq!(*Count::new(2), 2);
    }
}
