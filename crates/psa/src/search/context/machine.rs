//! What the system lets this process have: the memory of its cgroup, and its address space. Only Linux is asked.

use std::path::Path;
use std::sync::OnceLock;

use super::tuning::{ADDRESS_SPACE_FOR_A_THREAD, ADDRESS_SPACE_SHARE, CGROUP_SHARE};

/// Version 1 of cgroups writes "no limit" as a number just under 2^63.
const UNLIMITED: u64 = 1 << 62;

#[derive(Default)]
pub(super) struct Machine {
    cgroup: Option<usize>,
    /// What `ulimit -v` and `ulimit -d` left free when the first solve began.
    address_space: Option<usize>,
}

impl Machine {
    /// The system is asked once.
    pub fn get() -> &'static Machine {
        static MACHINE: OnceLock<Machine> = OnceLock::new();
        MACHINE.get_or_init(|| {
            let read = |path: &Path| std::fs::read_to_string(path).ok();
            if cfg!(target_os = "linux") {
                Machine { cgroup: cgroup_limit(&read), address_space: free_address_space() }
            } else {
                Machine::default()
            }
        })
    }

    /// The bytes that a solve may plan with, where so many processes search in the cgroup.
    pub fn memory(&self, processes: usize) -> Option<usize> {
        let shares = [(self.cgroup, CGROUP_SHARE / processes.max(1) as f64), (self.address_space, ADDRESS_SPACE_SHARE)];
        shares.into_iter().filter_map(|(bytes, share)| Some((bytes? as f64 * share) as usize)).min()
    }

    pub fn most_threads(&self) -> usize {
        self.address_space.map_or(usize::MAX, |bytes| (bytes / ADDRESS_SPACE_FOR_A_THREAD).max(1))
    }
}

/// The least limit of the process's cgroup and of those above it. In a container, the root stands for its own cgroup.
fn cgroup_limit(read: &dyn Fn(&Path) -> Option<String>) -> Option<usize> {
    let mut limits = Vec::new();
    for line in read(Path::new("/proc/self/cgroup"))?.lines() {
        let Some((controllers, group)) = line.split_once(':').and_then(|(_, rest)| rest.split_once(':')) else {
            continue;
        };
        let (root, name) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|one| one == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => continue,
        };
        let files = Path::new(group.trim_start_matches('/')).ancestors().map(|up| Path::new(root).join(up).join(name));
        limits.extend(files.filter_map(|file| read(&file)?.trim().parse::<u64>().ok()));
    }
    limits.into_iter().min().filter(|&bytes| bytes < UNLIMITED)?.try_into().ok()
}

#[cfg(target_os = "linux")]
fn free_address_space() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let used = |key: &str| {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let kilobytes = status.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?;
        kilobytes.parse::<u64>().ok().map(|kilobytes| kilobytes << 10)
    };
    let free = |(resource, key)| Some(getrlimit(resource).current?.saturating_sub(used(key).unwrap_or(0)));
    [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")].into_iter().filter_map(free).min()?.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn free_address_space() -> Option<usize> {
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        cgroup_limit(&|path| files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into()))
    }

    #[test]
    fn the_least_limit_on_the_way_up_counts() {
        let job = [
            ("/proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("/sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("/sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"),
            ("/sys/fs/cgroup/slurm/memory.max", "9000\n"),
        ];
        assert_eq!((limit(&job), limit(&job[..2]), limit(&[])), (Some(4000), None, None));
        let container = ("/proc/self/cgroup", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n0::/\n");
        let root = "/sys/fs/cgroup/memory/memory.limit_in_bytes";
        assert_eq!(limit(&[container, (root, "512\n")]), Some(512));
        assert_eq!(limit(&[container, (root, "9223372036854771712\n")]), None);
    }

    #[test]
    fn ranks_divide_a_cgroup_and_not_an_address_space() {
        let machine = Machine { cgroup: Some(8000), address_space: Some(5000) };
        assert_eq!([1, 3].map(|ranks| machine.memory(ranks)), [Some(2500), Some(2000)]);
    }
}
