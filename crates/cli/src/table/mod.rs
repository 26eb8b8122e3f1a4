//! Item tables: the flags that ask a question of one, and the file that answers it in its own rows.

mod answer;
mod csv;
mod flags;
mod out;
mod xlsx;

pub use answer::Answer;
pub use flags::Flags;
pub use out::Out;
