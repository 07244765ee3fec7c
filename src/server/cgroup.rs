//! The memory limit that Linux's control groups put on this process.

use std::fs;
use std::path::Path;

/// Version 1 writes "no limit" as a number near 2^63.
const LARGEST_LIMIT: u64 = 1 << 62;

/// In bytes.
pub fn memory_limit() -> Option<u64> {
    least_limit(&fs::read_to_string("/proc/self/cgroup").unwrap_or_default(), Path::new("/sys/fs/cgroup"))
}

/// The limit may be on the process's own group, as under systemd, or on any above it. A container's mount begins
/// at its own group, so the longer paths may not exist.
fn least_limit(memberships: &str, mount: &Path) -> Option<u64> {
    let group_for = |controller: &str| {
        let group = memberships.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            controllers.split(',').any(|named| named == controller).then_some(group)
        });
        Path::new(group.unwrap_or_default().trim_start_matches('/'))
    };
    let version_2 = group_for("").ancestors().map(|group| mount.join(group).join("memory.max"));
    let version_1 =
        group_for("memory").ancestors().map(|group| mount.join("memory").join(group).join("memory.limit_in_bytes"));
    let limits = version_2.chain(version_1).filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok());
    limits.filter(|&bytes| bytes < LARGEST_LIMIT).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(memberships: &str, files: &[(&str, &str)]) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let file = mount.path().join(name);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, content).unwrap();
        }
        least_limit(memberships, mount.path())
    }

    #[test]
    fn the_least_limit_from_the_own_group_upwards_counts() {
        let files = [("a/b/memory.max", "max\n"), ("a/memory.max", "500\n"), ("c/memory.max", "7\n")];
        assert_eq!(limit("0::/a/b\n", &files), Some(500));
        assert_eq!(limit("0::/a/b\n", &[("a/b/memory.max", "300\n"), files[1]]), Some(300));
        assert_eq!(limit("0::/\n", &files), None);
    }

    #[test]
    fn version_1_is_read_inside_and_outside_a_container() {
        let (memberships, root) = ("5:cpu:/other\n4:memory:/job/7\n0::/\n", "memory/memory.limit_in_bytes");
        let unlimited = (root, "9223372036854771712\n");
        assert_eq!(limit(memberships, &[unlimited, ("memory/job/7/memory.limit_in_bytes", "900\n")]), Some(900));
        assert_eq!(limit(memberships, &[(root, "800\n")]), Some(800));
        assert_eq!(limit(memberships, &[unlimited]), None);
    }
}
