//! What release 0.1.0 promised: its library interface, and the files that it reads.
//!
//! A change that needs an edit to an existing line here breaks users' programs or files.

mod interface;
mod scenes;
