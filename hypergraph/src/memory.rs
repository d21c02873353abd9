//! How much memory this process may use.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The bytes that this process may use: the least of the machine's memory, the limits of its
/// control groups and its own resource limits. Where the system tells none of them, [`u64::MAX`].
pub fn memory_limit() -> u64 {
    limit_by(|path| read_to_string(path).unwrap_or_default())
}

/// The limit on a system whose files `read` gives.
fn limit_by(read: impl Fn(&Path) -> String) -> u64 {
    let [machine, own, groups, mounts] =
        ["/proc/meminfo", "/proc/self/limits", "/proc/self/cgroup", "/proc/self/mountinfo"]
            .map(|path| read(Path::new(path)));
    let of_groups = mounts.lines().filter_map(|mount| limit_files(mount, &groups)).flatten();
    [
        number_after(&machine, "MemTotal:").map(|kib| kib.saturating_mul(1024)),
        number_after(&own, "Max address space"),
        number_after(&own, "Max data size"),
    ]
    .into_iter()
    .chain(of_groups.map(|file| number_after(&read(&file), "")))
    .flatten()
    .min()
    .unwrap_or(u64::MAX)
}

/// If `mount`, a line of `mountinfo`, shows control groups for memory: the files with the limits of
/// this process's group and of its ancestors. `groups` names that group in each hierarchy.
fn limit_files(mount: &str, groups: &str) -> Option<Vec<PathBuf>> {
    let has_memory = |list: &str| list.split(',').any(|word| word == "memory");
    let (place, system) = mount.split_once(" - ")?;
    let (file, is_own): (_, fn(&str) -> bool) = match Vec::from_iter(system.split(' '))[..] {
        ["cgroup2", ..] => ("memory.max", str::is_empty),
        ["cgroup", _, options] if has_memory(options) => ("memory.limit_in_bytes", has_memory),
        _ => return None,
    };
    let mut fields = place.split(' ').skip(3).map(unescaped);
    let (root, folder) = (fields.next()?, PathBuf::from(fields.next()?));
    let mut groups = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    let (_, group) = groups.find(|(controllers, _)| is_own(controllers))?;
    // A container's mount may start at its own group, below the root of the hierarchy.
    let below = Path::new(group).strip_prefix(root).ok()?;
    Some(below.ancestors().map(|group| folder.join(group).join(file)).collect())
}

/// A path of `mountinfo`, where blanks and backslashes are written in octal.
fn unescaped(path: &str) -> String {
    path.replace(r"\040", " ").replace(r"\134", r"\")
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The limit of a process in `groups`, under one `mount` with these `files` below `/cg`.
    fn limit(groups: &str, mount: &str, files: &[(&str, &str)]) -> u64 {
        limit_by(|path| match path.to_str() {
            Some("/proc/meminfo") => "MemTotal:  1000 kB\n".into(),
            Some("/proc/self/limits") => "Max address space  unlimited  unlimited  bytes\n".into(),
            Some("/proc/self/cgroup") => groups.into(),
            Some("/proc/self/mountinfo") => {
                format!("1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:9 {mount}")
            }
            _ => {
                let found = files.iter().find(|(file, _)| Path::new("/cg").join(file) == path);
                found.map_or("", |(_, text)| text).into()
            }
        })
    }

    #[test]
    fn the_least_limit_of_the_own_group_and_its_ancestors_counts() {
        for (groups, mount, file, none) in [
            ("0::/slurm/job\n", "/ /cg rw shared:4 - cgroup2 cgroup2 rw", "memory.max", "max\n"),
            (
                "5:cpu:/other\n4:blkio,memory:/slurm/job\n0::/other\n",
                "/ /cg rw - cgroup cgroup rw,blkio,memory",
                "memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
        ] {
            let [own, parent, root, other] =
                ["slurm/job/", "slurm/", "", "other/"].map(|group| format!("{group}{file}"));
            let with = |limits: [&str; 3]| {
                let files = [&own, &parent, &root].map(String::as_str).into_iter().zip(limits);
                limit(groups, mount, &Vec::from_iter(files.chain([(other.as_str(), "1\n")])))
            };
            assert_eq!(with([none, none, none]), 1_024_000);
            assert_eq!(with(["500\n", "700\n", none]), 500);
            assert_eq!(with([none, "700\n", none]), 700);
            assert_eq!(with(["500\n", none, "300\n"]), 300);
        }
    }

    #[test]
    fn a_mount_may_start_below_the_root_of_its_hierarchy() {
        let mount = r"/docker/a\134x2db /cg ro - cgroup cgroup rw,memory";
        let files = [("memory.limit_in_bytes", "900"), ("app/memory.limit_in_bytes", "600")];
        assert_eq!(limit(r"4:memory:/docker/a\x2db", mount, &files), 900);
        assert_eq!(limit(r"4:memory:/docker/a\x2db/app", mount, &files), 600);
        assert_eq!(limit("4:memory:/elsewhere", mount, &files), 1_024_000);
    }
}
