//! Questions about a program beyond one run: its syntax, its runs over many states, whether it is
//! equivalent to another, and its translation to and from C.

mod equivalence;
mod ranges;
mod syntax_trees;
mod translation;
