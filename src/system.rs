//! What the crate asks of the operating system and the processor. All its `unsafe` is here.
#![allow(unsafe_code)]

/// The least of the machine's memory, the control group's limit and the process's own limits.
#[cfg(unix)]
pub(crate) fn usable_memory() -> Option<usize> {
    // SAFETY: `sysconf` takes no pointer.
    let [pages, page_size] = [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|name| unsafe { libc::sysconf(name) });
    let physical =
        usize::try_from(pages).ok().zip(usize::try_from(page_size).ok()).map(|(n, size)| n.saturating_mul(size));
    let [address_space, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`.
        let known = unsafe { libc::getrlimit(resource, &mut limit) } == 0;
        usize::try_from(limit.rlim_cur).ok().filter(|_| known)
    });
    [physical, address_space, data, control_group_limit()].into_iter().flatten().min()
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

pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages under a large block, which saves most page faults and TLB misses.
pub(crate) fn prefer_huge_pages<T>(block: &[T]) {
    #[cfg(target_os = "linux")]
    {
        let start = block.as_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size_of_val(block).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies inside `block`, and this advice never changes its contents.
            unsafe { libc::madvise(start.wrapping_add(skipped).cast_mut().cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = block;
}

/// Asks the processor to fetch the cache line of `place`. `docs/performance.md` gives the gain.
#[inline]
pub(crate) fn prefetch<T>(place: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, which neither faults nor changes memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch(std::ptr::from_ref(place).cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = place;
}
