use vo_core::value_object;
use vo_diesel::prelude::*;

diesel::table! { word (id) { id -> Integer, spelling -> Text, digest -> Binary } }

#[value_object(without(Hash))]
struct Word(String);

#[value_object(without(Eq))]
struct Phrase {
    spelling: String,
}

#[derive(ValueTable)]
#[value_table(table = word, value = Word, column = spelling)]
struct Words;

#[derive(ValueTable)]
#[value_table(table = word, value = Phrase, columns(spelling), digest = digest)]
struct Phrases;

diesel::table! { entry (id) { id -> Integer, word_id -> Integer } }

#[derive(Record)]
#[record(table = entry)]
struct Entry {
    #[record(separate = Words)]
    word: Word,
}

fn main() {}
