//! A divisible search at work on a window: here at first, on other processes once that pays, and always with its open
//! subproblems known to the host.

use psa_model::Number;
use psa_projection::Halt;

use crate::search::context::Levels;
use crate::search::state::{Divisible, Errand, OpenWindow, SavedWindow};
use crate::search::window::Window;

/// Other processes that can search a window.
pub(crate) trait Cluster {
    /// The windows from now on are those of the sweep that the host has just been told of.
    fn sweep_began(&self);

    /// Takes over the open subproblems of a search. The points that the other processes find go to `levels`.
    fn spread<'a>(
        &'a self,
        levels: &'a Levels<'a>,
        window: SavedWindow,
        search: &dyn Divisible,
    ) -> Box<dyn Divisible + 'a>;
}

pub(crate) struct Inspection<'a> {
    levels: &'a Levels<'a>,
    search: Box<dyn Divisible + 'a>,
    /// `None` if nobody will ask for it.
    window: Option<SavedWindow>,
    is_saved: bool,
    /// The cluster until it has been called, with the work to do here before that.
    waiting: Option<(&'a dyn Cluster, f64)>,
    is_spread: bool,
}

impl<'a> Inspection<'a> {
    pub(super) fn new(
        levels: &'a Levels<'a>,
        cluster: Option<&'a dyn Cluster>,
        name: &str,
        window: &Window,
        search: Box<dyn Divisible + 'a>,
    ) -> Inspection<'a> {
        let alone = if search.can_pause() { levels.control().options.granularity.worth_ranks } else { 0.0 };
        let (is_saved, waiting) = (levels.host.saves(), cluster.map(|cluster| (cluster, alone)));
        let window =
            (is_saved || cluster.is_some()).then(|| window.saved(name, levels.level_in_model(&window.level())));
        Inspection { levels, search, window, is_saved, waiting, is_spread: false }
    }

    /// For a window that holds only some of the points at its level. Its subproblems prove nothing, so none is saved.
    pub fn unsaved(self) -> Inspection<'a> {
        Inspection { is_saved: false, ..self }
    }

    /// Whether other processes are doing the work.
    pub fn is_spread(&self) -> bool {
        self.is_spread
    }

    pub fn is_done(&self) -> bool {
        self.levels.is_closed() || self.search.is_done()
    }

    /// No point that is left in the window is worth more than this.
    pub fn bound(&self) -> Option<Number> {
        self.search.bound()
    }

    /// Works for about `work_limit`, or until the host wants a pause, and returns how much work it was.
    pub fn run(&mut self, work_limit: f64) -> Result<f64, Halt> {
        self.run_beside(work_limit, None)
    }

    /// The same with an errand, where there is no cluster.
    pub fn run_beside(&mut self, work_limit: f64, errand: Option<Errand>) -> Result<f64, Halt> {
        if let Some(((cluster, _), window)) = self.waiting.take_if(|waiting| waiting.1 <= 0.0).zip(self.window.as_ref())
        {
            self.search = cluster.spread(self.levels, window.clone(), &*self.search);
            self.is_spread = true;
        }
        let work = match (&mut self.waiting, errand) {
            (_, Some(errand)) => self.search.run_beside(work_limit, errand),
            (Some((_, alone)), None) => self.search.run(work_limit.min(*alone)).inspect(|work| *alone -= work),
            (None, None) => self.search.run(work_limit),
        };
        if let Some(window) = self.window.as_ref().filter(|_| self.is_saved) {
            let open = OpenWindow { window: window.clone(), subproblems: self.search.subproblems() };
            self.levels.host.update_window(Some(open));
        }
        work
    }
}
