//! Translates between C and While.
//!
//! The C side is a *fragment*: statements over whole numbers, without functions, such as
//! `while (x-- > 0) z *= x;`. The While side is a program of some course. The course's rules are not
//! consulted: a construct is recognised by how it is written, and is taken to have its usual meaning.
//!
//! - From C, `c/` reads the fragment into a syntax tree, and `to_while/` builds the program from that.
//! - To C, `to_c.rs` reads the program and writes the fragment.
//! - `shapes.rs` lists how courses write each construct, for both directions.
//!
//! Both directions recurse on the nesting of their input, which is therefore limited.

mod c;
mod shapes;
mod to_c;
mod to_while;

pub use c::is_like_while;
pub use to_c::while_to_c;
pub(crate) use to_while::from_c;
