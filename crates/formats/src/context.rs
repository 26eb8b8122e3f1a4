//! What every reader shares: the options, the stop callback and the warnings so far.

use std::cell::{Cell, RefCell};

use crate::Options;
use crate::error::{Error, ErrorKind, Result, Warning, excerpt};

/// Lines or numbers between two calls of the stop callback. It trades their cost against the delay of a stop.
const TICKS_PER_POLL: u32 = 256;

/// A kind of warning. Each is given once, with a count, however often a file earns it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    BlankCell,
    CodePage,
    ColourCode,
    ConstraintCount,
    EqualWeights,
    FreeAfterBound,
    IgnoredSet,
    IgnoredText,
    InfiniteBound,
    KeywordLabel,
    KeywordName,
    MissingOperator,
    MissingSense,
    NegativeUpper,
    RepeatedBound,
    RepeatedSide,
    SemiBounds,
    SenseComment,
    SlashName,
    SumRow,
    TextColumn,
    Title,
    UnusedName,
}

pub(crate) struct Context<'o> {
    pub options: &'o Options,
    ticks: Cell<u32>,
    warnings: RefCell<Vec<(Topic, Warning, usize)>>,
}

impl<'o> Context<'o> {
    pub fn new(options: &'o Options) -> Context<'o> {
        Context { options, ticks: Cell::new(0), warnings: RefCell::default() }
    }

    /// Counts one small step of work.
    #[inline]
    pub fn tick(&self) -> Result<()> {
        self.ticks.set(self.ticks.get().wrapping_add(1));
        if self.ticks.get().is_multiple_of(TICKS_PER_POLL) { self.poll() } else { Ok(()) }
    }

    pub fn poll(&self) -> Result<()> {
        match &self.options.stop {
            Some(stop) if stop() => Err(Error::new(ErrorKind::Stopped, None, "reading was stopped")),
            _ => Ok(()),
        }
    }

    /// The lines of a text with their numbers, each counted as a step.
    pub fn lines<'t>(&self, text: &'t str) -> impl Iterator<Item = Result<(usize, &'t str)>> {
        (1..).zip(text.split_terminator('\n')).map(|line| self.tick().map(|()| line))
    }

    pub fn warn(&self, topic: Topic, line: impl Into<Option<usize>>, message: impl FnOnce() -> String) {
        let mut warnings = self.warnings.borrow_mut();
        match warnings.iter_mut().find(|entry| entry.0 == topic) {
            Some((_, _, repeats)) => *repeats += 1,
            None => warnings.push((topic, Warning::new(line, message()), 0)),
        }
    }

    /// Reports a line above the model's first as passed over.
    pub fn skip_title(&self, line: usize, text: &str) {
        self.warn(Topic::Title, line, || format!("{} is taken for a title and skipped", excerpt(text.trim())));
    }

    /// Removes the warnings so far, and gives them in order of their lines.
    pub fn take_warnings(&self) -> Vec<Warning> {
        let mut warnings = self.warnings.take();
        warnings.sort_by_key(|entry| entry.1.line());
        let counted = warnings.into_iter().map(|(_, warning, repeats)| match repeats {
            0 => warning,
            _ => Warning::new(warning.line(), format_args!("{} (and {repeats} more like it)", warning.message())),
        });
        counted.collect()
    }
}
