//! Refuses what the memory cannot hold. Linux grants almost any allocation and kills the process
//! once it uses too much, so it is asked beforehand. Other systems are not.

use std::fs;
use std::path::Path;

use crate::model::Error;

/// Less is taken for granted, so that a small run reads no system file.
const LEAST_CHECKED_BYTES: u64 = 16 << 20;

/// Fails if `what`, which takes `bytes`, is known not to fit.
pub(crate) fn check_memory(bytes: u64, what: impl FnOnce() -> String) -> Result<(), Error> {
    if bytes < LEAST_CHECKED_BYTES {
        return Ok(());
    }
    match free_bytes(|path| fs::read_to_string(path).ok()) {
        Some(free) if free < bytes => Err(out_of_memory(&what(), bytes, Some(free))),
        _ => Ok(()),
    }
}

pub(super) fn out_of_memory(what: &str, bytes: u64, free: Option<u64>) -> Error {
    let needed = bytes.div_ceil(1_000_000);
    let found = free.map_or("less is".into(), |free| format!("only {} MB are", free / 1_000_000));
    Error::bad_input(format!("{what} needs {needed} MB of memory, but {found} free"))
        .fix("free some, or split the problem")
}

/// The least that the machine, the process's control groups and `ulimit -v` leave. `read` gives
/// the text of a system file.
fn free_bytes(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let [machine, status, limits, groups] =
        ["/proc/meminfo", "/proc/self/status", "/proc/self/limits", "/proc/self/cgroup"]
            .map(|path| read(Path::new(path)).unwrap_or_default());
    let kibibytes = |text: &str, key: &str| Some(number_after(text, key)? << 10);
    let held = |key: &str| kibibytes(&status, key).unwrap_or(0);
    let swap = kibibytes(&machine, "SwapFree:").unwrap_or(0);

    let of_machine = kibibytes(&machine, "MemAvailable:").map(|free| free + swap);
    let of_addresses =
        number_after(&limits, "Max address space").map(|most| most.saturating_sub(held("VmSize:")));
    // A group's own count of its use includes cached files, which give way.
    let of_groups = groups.lines().filter_map(|line| group_limit(line, &read)).min();
    let of_groups =
        of_groups.map(|most| most.saturating_sub(held("RssAnon:")).saturating_add(swap));
    [of_machine, of_addresses, of_groups].into_iter().flatten().min()
}

/// The lowest limit on the group that a line of `/proc/self/cgroup` names, or on one above it.
fn group_limit(line: &str, read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let (root, file, group) = match line.split_once(':')?.1.split_once(":/")? {
        ("", group) => ("/sys/fs/cgroup", "memory.max", group),
        ("memory", group) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
        _ => return None,
    };
    let limit = |group: &Path| read(&Path::new(root).join(group).join(file))?.trim().parse().ok();
    Path::new(group).ancestors().filter_map(limit).min()
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a machine with 9 KiB free, for a process that holds 1 KiB in 2 KiB of addresses.
    fn free_with(others: &[(&str, &str)]) -> Option<u64> {
        let machine = [
            ("/proc/meminfo", "MemTotal: 20 kB\nMemAvailable:  9 kB\nSwapFree: 0 kB"),
            ("/proc/self/status", "VmSize:\t2 kB\nRssAnon:\t1 kB"),
        ];
        let files = [others, &machine].concat();
        free_bytes(|path| files.iter().find(|it| Path::new(it.0) == path).map(|it| it.1.into()))
    }

    #[test]
    fn the_tightest_limit_counts() {
        assert_eq!(free_bytes(|_| None), None);
        let addresses = |line| free_with(&[("/proc/self/limits", line)]);
        assert_eq!(addresses("Max address space  unlimited  unlimited  bytes"), Some(9216));
        assert_eq!(addresses("Max address space  5000  unlimited  bytes"), Some(2952));
        let nested = [
            ("/proc/self/cgroup", "0::/jobs/7"),
            ("/sys/fs/cgroup/jobs/7/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "4000\n"),
        ];
        assert_eq!(free_with(&nested), Some(2976));
        let first_version = [
            ("/proc/self/cgroup", "5:cpu:/box\n4:memory:/box"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"),
        ];
        assert_eq!(free_with(&first_version), Some(1976));
    }
}
