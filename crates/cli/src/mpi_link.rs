//! The solver's link between ranks, over MPI.

use std::collections::VecDeque;
use std::thread::sleep;
use std::time::Duration;

use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use mpi::{Rank, Threading};
use psa_pilp::cluster::Link;

use crate::failure::Failure;

/// The sleep between two looks at a long message that the other rank has not taken yet.
const SEND_NAP: Duration = Duration::from_micros(50);
/// Open MPI moves a message on one probe and may show it only on the next.
const PROBES: usize = 2;

/// Only the thread that made it may use it. Dropping it ends this process's part in the job.
pub struct MpiLink {
    world: SimpleCommunicator,
    /// Messages that came during a send.
    arrived: VecDeque<(usize, Vec<u8>)>,
    _universe: Universe,
}

impl MpiLink {
    pub fn join() -> Result<MpiLink, Failure> {
        match mpi::initialize_with_threading(Threading::Funneled) {
            Some((universe, threading)) if threading >= Threading::Funneled => {
                Ok(MpiLink { world: universe.world(), arrived: VecDeque::new(), _universe: universe })
            }
            _ => Err(Failure::Other("this MPI library does not allow a process to have threads".into())),
        }
    }
}

fn probe(world: &SimpleCommunicator) -> Option<(usize, Vec<u8>)> {
    let found = (0..PROBES).find_map(|_| world.any_process().immediate_matched_probe())?;
    let (bytes, status) = mpi::point_to_point::MatchedReceiveVec::matched_receive_vec(found);
    Some((status.source_rank() as usize, bytes))
}

impl Link for MpiLink {
    fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    fn size(&self) -> usize {
        self.world.size() as usize
    }

    /// It receives while it waits, so two ranks can send each other long messages at once.
    fn send(&mut self, to: usize, message: Vec<u8>) {
        mpi::request::scope(|scope| {
            let mut sending = self.world.process_at_rank(to as Rank).immediate_send(scope, &message[..]);
            while let Err(unfinished) = sending.test() {
                sending = unfinished;
                match probe(&self.world) {
                    Some(message) => self.arrived.push_back(message),
                    None => sleep(SEND_NAP),
                }
            }
        });
    }

    fn try_receive(&mut self) -> Option<(usize, Vec<u8>)> {
        self.arrived.pop_front().or_else(|| probe(&self.world))
    }
}
