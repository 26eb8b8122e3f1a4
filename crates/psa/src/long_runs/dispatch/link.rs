//! What the solver needs of a network.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// One rank's connection to the others. Messages from one rank to another arrive whole and in order.
pub trait Link {
    /// This rank's number, from 0.
    fn rank(&self) -> usize;

    /// The number of ranks.
    fn size(&self) -> usize;

    /// Sends a message. It must return even if the other rank is sending to this one.
    fn send(&mut self, to: usize, message: Vec<u8>);

    /// A message that has come, with its sender. It does not wait.
    fn try_receive(&mut self) -> Option<(usize, Vec<u8>)>;
}

/// How long to sleep before looking for a message again. A blocking receive would spin on a core that has work to do.
/// Messages come in bursts, so the nap grows with the silence.
pub(crate) fn nap(silence: Duration) -> Duration {
    (silence / 4).clamp(Duration::from_micros(20), Duration::from_millis(1))
}

struct Channel {
    rank: usize,
    others: Vec<Sender<(usize, Vec<u8>)>>,
    own: Receiver<(usize, Vec<u8>)>,
}

/// The links of ranks that are threads of this process.
pub fn channels(ranks: usize) -> Vec<impl Link + Send> {
    let (senders, receivers): (Vec<_>, Vec<_>) = (0..ranks).map(|_| channel()).unzip();
    (0..).zip(receivers).map(|(rank, own)| Channel { rank, others: senders.clone(), own }).collect()
}

impl Link for Channel {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.others.len()
    }

    fn send(&mut self, to: usize, message: Vec<u8>) {
        // A rank that is gone has no use for it.
        let _ = self.others[to].send((self.rank, message));
    }

    fn try_receive(&mut self) -> Option<(usize, Vec<u8>)> {
        self.own.try_recv().ok()
    }
}
