//! Settings under which even a tiny search uses its threads and ranks, and can be stopped anywhere.

use psa_pilp::{Granularity, Settings};

const FINEST: Granularity = Granularity {
    worth_threads: 0.0,
    worth_ranks: 0.0,
    worth_lanes: 0.0,
    poll: 1.0,
    task_subsets: 1.0,
    least_pieces: 1.0,
};

pub trait Finely {
    fn finely(self) -> Settings;

    /// The same, with every join in pieces that can be saved and sent.
    fn finely_in_pieces(self) -> Settings;
}

impl Finely for Settings {
    fn finely(self) -> Settings {
        self.granularity(FINEST)
    }

    fn finely_in_pieces(self) -> Settings {
        self.granularity(Granularity { least_pieces: 8.0, ..FINEST })
    }
}
