//! How long a projection may be at each depth.

use crate::Frame;
use crate::tuning::{EARLY_DEPTH, EARLY_SLACK, LATE_DEPTH, LATE_SLACK};

/// For each basis vector, a limit on the squared projection once its multiple and those after it are chosen.
#[derive(Debug, Clone)]
pub struct Pruning {
    pub(crate) limits: Vec<f64>,
}

impl Pruning {
    /// Keeps every point of the box.
    pub fn proven(frame: &Frame) -> Pruning {
        Pruning { limits: vec![frame.ball; frame.dimension()] }
    }

    /// Keeps the points whose projection is at most `deviations` standard deviations longer than a random point's, at
    /// the middle depths where the tree is widest. The others are cheap, and get more room.
    ///
    /// This loses points, but far fewer than nodes (Gama, Nguyen and Regev 2010).
    pub(crate) fn narrow(frame: &Frame, deviations: f64) -> Pruning {
        let (k, n, known) = (frame.dimension() as f64, frame.widths.len() as f64, frame.root.square);
        // A scaled coordinate's square has this mean. Its variance is 0 for two values, and about 1/8 for more.
        let mean: f64 = frame.widths.iter().map(|&width| (width as f64 + 2.0) / (3.0 * width as f64)).sum();
        let variance = frame.widths.iter().filter(|&&width| width > 1).count() as f64 / 8.0;
        let rest = (n - known).max(0.0) * mean / n;
        let limit = |i: usize| {
            let share = (k - i as f64) / k;
            let deviation = (rest * rest * 2.0 * share * (1.0 - share) / (k + 2.0) + variance * share * share).sqrt();
            let slack = EARLY_SLACK * (1.0 - share / EARLY_DEPTH).max(0.0) + LATE_SLACK * (share - LATE_DEPTH).max(0.0);
            // The first multiples must be able to reach a whole number.
            let rounding = frame.lengths[i].powi(2) / 4.0 * (1.0 - share / EARLY_DEPTH).max(0.0);
            frame.ball.min(known + rest * share + (deviations + slack) * deviation + rounding + share.powi(8))
        };
        Pruning { limits: (0..frame.dimension()).map(limit).collect() }
    }
}
