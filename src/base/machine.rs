//! How much memory the process may use, and how many threads fit into it.

/// The C library reserves 64 MiB of addresses for each thread's heap, and twice that while it sets one up. Half of all
/// addresses are left for the automata.
const THREAD_ADDRESSES: usize = 256 << 20;

/// The threads that fit under `ulimit -v`.
pub(crate) fn most_threads() -> usize {
    address_space().map_or(usize::MAX, |bytes| (bytes / THREAD_ADDRESSES).max(1))
}

/// The limit of `ulimit -v`.
pub(crate) fn address_space() -> Option<usize> {
    #[cfg(unix)]
    return rustix::process::getrlimit(rustix::process::Resource::As).current?.try_into().ok();
    #[cfg(not(unix))]
    None
}

/// The least of the machine's memory, the control group's limit and the process's own limits.
#[cfg(unix)]
pub(crate) fn usable_memory() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let own = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current?.try_into().ok());
    own.into_iter().chain([physical_memory(), control_group_limit()]).flatten().min()
}

#[cfg(target_os = "linux")]
fn physical_memory() -> Option<usize> {
    let machine = rustix::system::sysinfo();
    usize::try_from(machine.totalram).ok()?.checked_mul(machine.mem_unit.try_into().ok()?)
}

#[cfg(all(unix, not(target_os = "linux")))]
fn physical_memory() -> Option<usize> {
    let answer = std::process::Command::new("getconf").arg("_PHYS_PAGES").output().ok()?;
    String::from_utf8(answer.stdout).ok()?.trim().parse::<usize>().ok()?.checked_mul(rustix::param::page_size())
}

#[cfg(not(unix))]
pub(crate) fn usable_memory() -> Option<usize> {
    None
}

/// The tightest limit on this process's control group or one above it, as set by Slurm or a container.
#[cfg(unix)]
fn control_group_limit() -> Option<usize> {
    use std::fs::read_to_string;
    use std::path::Path;

    let groups = read_to_string("/proc/self/cgroup").ok()?;
    let files = groups.lines().filter_map(|line| match line.splitn(3, ':').collect::<Vec<_>>()[..] {
        [_, "", path] => Some(("/sys/fs/cgroup", path, "memory.max")),
        [_, "memory", path] => Some(("/sys/fs/cgroup/memory", path, "memory.limit_in_bytes")),
        _ => None,
    });
    files
        .flat_map(|(root, path, file)| {
            Path::new(path.trim_start_matches('/')).ancestors().map(move |group| Path::new(root).join(group).join(file))
        })
        .filter_map(|file| read_to_string(file).ok()?.trim().parse().ok())
        .min()
}
