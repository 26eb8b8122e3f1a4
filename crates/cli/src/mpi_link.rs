//! The solver's link between ranks, over MPI.

use std::collections::{HashMap, VecDeque};
use std::num::NonZero;
use std::thread::{available_parallelism, sleep};
use std::time::Duration;

use mpi::environment::Universe;
use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};
use mpi::{Rank, Tag, Threading};
use psa_pilp::cluster::Link;

use crate::failure::Failure;

/// The sleep between two looks at a long message that the other rank has not taken yet.
const SEND_NAP: Duration = Duration::from_micros(50);
/// Open MPI moves a message on one probe and may show it only on the next.
const PROBES: usize = 2;
/// MPI counts bytes in 31 bits, so a message goes in parts. Smaller ones would cost more naps.
const PART_BYTES: usize = 16 << 20;
const LAST_PART: Tag = 0;
const EARLIER_PART: Tag = 1;
/// Ranks compare this many of their node's cores.
const CORES: usize = 1024;

/// Only the thread that made it may use it. Dropping it ends this process's part in the job.
pub struct MpiLink {
    world: SimpleCommunicator,
    inbox: Inbox,
    _universe: Universe,
}

#[derive(Default)]
struct Inbox {
    whole: VecDeque<(usize, Vec<u8>)>,
    /// What has come of each sender's next message.
    begun: HashMap<usize, Vec<u8>>,
}

/// How a rank shares its machine.
pub struct Node {
    /// Its part of the cores that it may run on, which other working ranks may run on too.
    pub own_cores: usize,
    /// The working ranks on it, this one among them.
    pub working_ranks: usize,
}

impl MpiLink {
    pub fn join() -> Result<MpiLink, Failure> {
        match mpi::initialize_with_threading(Threading::Funneled) {
            Some((universe, threading)) if threading >= Threading::Funneled => {
                Ok(MpiLink { world: universe.world(), inbox: Inbox::default(), _universe: universe })
            }
            _ => Err(Failure::Other("this MPI library does not allow a process to have threads".into())),
        }
    }

    /// Every rank must call this.
    pub fn node(&self) -> Node {
        let node = self.world.split_shared(self.world.rank());
        let own = if self.rank() == 0 { [0; CORES] } else { allowed_cores() };
        let mut all = vec![0; CORES * node.size() as usize];
        node.all_gather_into(&own[..], &mut all[..]);
        let sharers = |ranks: Rank| {
            let overlaps = |other: &&[u8]| other.iter().zip(&own).any(|(theirs, ours)| theirs & ours != 0);
            all.chunks(CORES).take(ranks as usize).filter(overlaps).count()
        };
        let cores = available_parallelism().map_or(1, NonZero::get);
        let own_cores = cores.saturating_sub(sharers(node.rank())).div_ceil(sharers(node.size()).max(1)).max(1);
        Node { own_cores, working_ranks: all.chunks(CORES).filter(|cores| cores.contains(&1)).count() }
    }
}

/// 1 for each core that this process may run on.
fn allowed_cores() -> [u8; CORES] {
    #[cfg(target_os = "linux")]
    if let Ok(allowed) = rustix::thread::sched_getaffinity(None) {
        return std::array::from_fn(|core| allowed.is_set(core).into());
    }
    [1; CORES]
}

impl Inbox {
    /// Takes in one part, and says whether there was one.
    fn receive(&mut self, world: &SimpleCommunicator) -> bool {
        let Some(found) = (0..PROBES).find_map(|_| world.any_process().immediate_matched_probe()) else { return false };
        let (part, status) = found.matched_receive_vec();
        let from = status.source_rank() as usize;
        let mut message = self.begun.remove(&from).unwrap_or_default();
        message.extend(part as Vec<u8>);
        if status.tag() == LAST_PART {
            self.whole.push_back((from, message));
        } else {
            self.begun.insert(from, message);
        }
        true
    }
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
        let (earlier, last) = message.split_at(message.len() - message.len() % PART_BYTES);
        for (part, tag) in earlier.chunks(PART_BYTES).map(|part| (part, EARLIER_PART)).chain([(last, LAST_PART)]) {
            mpi::request::scope(|scope| {
                let mut sending = self.world.process_at_rank(to as Rank).immediate_send_with_tag(scope, part, tag);
                while let Err(unfinished) = sending.test() {
                    sending = unfinished;
                    if !self.inbox.receive(&self.world) {
                        sleep(SEND_NAP);
                    }
                }
            });
        }
    }

    fn try_receive(&mut self) -> Option<(usize, Vec<u8>)> {
        while self.inbox.whole.is_empty() && self.inbox.receive(&self.world) {}
        self.inbox.whole.pop_front()
    }
}

/// MPI starts only once in a process, so `tests/all/mpi.rs` cannot hold this.
#[test]
#[ignore = "it takes 5 GB, and must be started by mpirun as .ci/mpi does"]
fn messages_of_any_length_arrive_whole() {
    let mut link = MpiLink::join().unwrap();
    let pattern: Vec<u8> = (0..251).collect();
    for length in [0, 1, PART_BYTES - 1, PART_BYTES, 2 * PART_BYTES + 1, (1 << 31) + 1] {
        let mut message = pattern.repeat(length / pattern.len() + 1);
        message.truncate(length);
        link.send(0, message);
        let (from, message) = std::iter::repeat_with(|| link.try_receive()).flatten().next().unwrap();
        assert_eq!((from, message.len()), (0, length));
        assert!(message.chunks(pattern.len()).all(|chunk| pattern.starts_with(chunk)));
    }
}
