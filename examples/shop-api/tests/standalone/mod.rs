//! What belongs to one API, or to starting the program, and so is tested on SQLite alone.

mod bodies;
mod graphql;
mod rest;
mod start;
