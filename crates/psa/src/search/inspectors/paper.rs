//! The paper's Algorithms 3 and 4 as an inspector. They take one level at a time, and `auto` never finds them cheapest.

use psa_projection::Halt;

use super::contract::{Driver, Inspector, Next, Others};
use super::shared::Shared;
use crate::search::engines::paper;
use crate::search::window::{Root, Window};

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    shared.root.program.is_pure().then(|| Box::new(Paper(shared.root)) as _)
}

struct Paper<'a>(&'a Root<'a>);

impl Inspector for Paper<'_> {
    /// The number of candidates cannot be foreseen.
    fn estimate(&mut self, _window: &Window, _spent: f64) -> Result<Option<f64>, Halt> {
        Ok(Some(f64::INFINITY))
    }

    fn inspect(&mut self, window: &Window, _work_limit: f64) -> Result<bool, Halt> {
        paper::sweep(self.0.program, window.context, Some(&window.level()), &mut |_| {})?;
        Ok(true)
    }

    fn driver(&mut self) -> Option<&mut dyn Driver> {
        Some(self)
    }
}

impl Driver for Paper<'_> {
    /// Its one window is all the levels.
    fn next_window(&mut self, _others: &mut dyn Others) -> Result<Next, Halt> {
        paper::sweep(self.0.program, self.0.context, None, &mut |_| {})?;
        Ok(Next::End)
    }
}
