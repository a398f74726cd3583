//! `without(Hash)` and `without(Eq)`.

use std::collections::{HashMap, HashSet};
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};
use vo_core::{json, value_object};
use vo_tests::refusal;

#[value_object(without(Hash))]
struct Post {
    #[value(validate(len(..=30)))]
    tags: HashSet<u8>,
    #[value(validate(not_empty))]
    extra: HashMap<String, String>,
    scores: HashMap<String, f64>,
}

#[test]
fn without_hash_a_field_may_be_a_hash_map_or_set() {
    fn are_equal<T: Eq>(left: &T, right: &T) -> bool {
        left == right
    }
    let extra = HashMap::from([("a".to_owned(), "b".to_owned())]);
    let post = Post::try_new((10..40).collect(), extra, HashMap::new()).unwrap();
    let text = serde_json::to_string(&post).unwrap();
    assert!(are_equal(&json::from_str(&text).unwrap(), &post));
    assert_eq!(
        refusal(Post::try_new((0..31).collect(), HashMap::new(), HashMap::from([("a".into(), f64::NAN)]))),
        ["tags:len", "extra:not_empty", "scores:finite"]
    );
    // Sorted, so that equal values are equal documents.
    assert!(text.contains(&serde_json::to_string(&Vec::from_iter(10..40)).unwrap()), "{text}");
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Foreign<T> {
    x: T,
}

#[test]
fn without_eq_a_field_may_be_another_crates_struct_of_floats() {
    #[value_object(without(Eq))]
    #[derive(PartialEq)]
    struct Marker {
        #[value(validate(with = |at| at.x >= 0.0))]
        at: Foreign<f64>,
        size: Vec<f64>,
    }
    #[value_object(without(Eq))]
    #[derive(PartialEq)]
    enum Shape {
        Dot(Foreign<f32>),
    }

    let marker = Marker::try_new(Foreign { x: 1.5 }, vec![]).unwrap();
    assert_eq!(json::from_str(r#"{"at": {"x": 1.5}, "size": []}"#), Ok(marker));
    assert_eq!(
        refusal(Marker::try_new(Foreign { x: -1.0 }, vec![f64::NAN])),
        ["at:invalid", "size[0]:finite"]
    );
    assert_ne!(Shape::Dot(Foreign { x: 1.0 }), Shape::Dot(Foreign { x: 2.0 }));
}

#[test]
fn one_can_write_ones_own_equality() {
    #[value_object(without(Eq))]
    #[derive(Eq)]
    struct Header(String);

    impl PartialEq for Header {
        fn eq(&self, other: &Self) -> bool {
            self.as_str().eq_ignore_ascii_case(other.as_str())
        }
    }
    impl Hash for Header {
        fn hash<H: Hasher>(&self, state: &mut H) {
            self.as_str().to_ascii_lowercase().hash(state);
        }
    }

    #[derive(Debug, Clone)]
    struct Opaque;
    #[value_object(without(Eq, Hash))]
    struct Keyed {
        key: u8,
        load: Opaque,
    }
    impl PartialEq for Keyed {
        fn eq(&self, other: &Self) -> bool {
            self.key() == other.key()
        }
    }

    #[value_object(without(Eq))]
    enum Level {
        Low,
        High,
    }
    impl PartialEq for Level {
        fn eq(&self, _: &Self) -> bool {
            true
        }
    }

    assert_eq!(HashSet::from([Header::new("Accept"), Header::new("ACCEPT")]).len(), 1);
    assert_ne!(Keyed::new(1, Opaque), Keyed::new(2, Opaque));
    assert_eq!(Level::Low, Level::High);
}
