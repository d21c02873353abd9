//! The data directory.

use std::fs;
use std::path::{Path, PathBuf};

use super::harness::Fleet;
use super::process::Process;

impl Fleet {
    /// Runs a job to its end, and returns its id.
    fn finished(&self, arguments: &str) -> String {
        let job = self.detach(arguments);
        self.run(&format!("result {job}")).succeeds();
        job
    }

    fn file_of(&self, job: &str, name: &str) -> PathBuf {
        self.sandbox.path(&format!("data/jobs/{job}/{name}"))
    }
}

fn flip_a_bit(path: &Path) {
    let mut bytes = fs::read(path).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    fs::write(path, bytes).unwrap();
}

/// Gives the file a sound first block that says format 2.
fn make_newer(path: &Path) {
    let block = b"\x09\0\0\0\x57\xe7\x95\x64hgmis\x02\0\0\0";
    let mut bytes = fs::read(path).unwrap();
    bytes[..block.len()].copy_from_slice(block);
    fs::write(path, bytes).unwrap();
}

#[test]
fn results_and_queued_jobs_survive_a_crash() {
    let mut fleet = Fleet::start("", 1);
    let done = fleet.finished("small.hgr");
    let queued = fleet.detach("small.hgr --seed 5 --nodes 2");
    let before = fleet.json("jobs");
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    fleet.log().wait_for("node joined");
    assert_eq!(fleet.json("jobs"), before);

    fleet.add_node("");
    for (job, arguments) in [(done, "small.hgr"), (queued, "small.hgr --seed 5")] {
        assert_eq!(fleet.run(&format!("result {job}")).succeeds(), fleet.undisturbed(arguments));
    }
}

#[test]
fn a_damaged_or_newer_job_spoils_no_other() {
    let mut fleet = Fleet::start("", 1);
    let [record, answer, newer, sound] = [(); 4].map(|()| fleet.finished("small.hgr"));
    let input = fleet.detach("input.hgr --nodes 2");
    fleet.end_coordinator("TERM").succeeds();
    flip_a_bit(&fleet.file_of(&record, "job"));
    flip_a_bit(&fleet.file_of(&answer, "answer"));
    flip_a_bit(&fleet.file_of(&input, "hyperedges"));
    make_newer(&fleet.file_of(&newer, "job"));
    fleet.start_coordinator("");
    fleet.add_node("");

    let result = |job| fleet.run(&format!("result {job}"));
    result(&record).fails(1, "job is damaged");
    result(&answer).fails(1, "answer is damaged");
    result(&input).fails(1, "hyperedges is damaged");
    result(&newer).fails(1, "has format 2, from a newer hgmis");
    assert_eq!(result(&sound).succeeds(), fleet.undisturbed("small.hgr"));
    assert_eq!(fleet.count("jobs"), 5);
    assert!(fleet.file_of(&newer, "answer").exists());
}

#[test]
fn a_directory_that_is_taken_newer_or_foreign_is_refused() {
    let mut fleet = Fleet::start("", 0);
    let another = |fleet: &Fleet| Process::start(fleet.coordinator_command("")).finish();
    another(&fleet).fails(1, "another coordinator is using the data directory");

    fleet.end_coordinator("KILL");
    make_newer(&fleet.sandbox.path("data/format"));
    another(&fleet).fails(1, "has format 2, from a newer hgmis");

    fs::remove_file(fleet.sandbox.path("data/format")).unwrap();
    fleet.sandbox.write("data/scratch/notes.txt", "mine");
    another(&fleet).fails(1, "was not made by hgmis");
    assert_eq!(fleet.stored("scratch"), 1);
}

#[test]
fn old_jobs_are_removed_by_count_and_by_age() {
    let mut fleet = Fleet::start("--keep-jobs 2", 1);
    let queued = fleet.detach("small.hgr --nodes 9");
    let jobs = [(); 3].map(|()| fleet.finished("small.hgr"));
    fleet.log().wait_for("old job removed");
    fleet.run(&format!("status {}", jobs[0])).fails(2, "there is no job");
    assert_eq!((fleet.count("jobs"), fleet.stored("jobs")), (3, 3));

    fleet.end_coordinator("TERM").succeeds();
    fleet.start_coordinator("--keep-for 1ms");
    fleet.log().wait_for_nth(2, "old job removed");
    assert_eq!((&fleet.json("jobs")[0]["id"], fleet.stored("jobs")), (&queued.into(), 1));
}

#[test]
fn a_result_is_not_removed_under_the_clients_that_wait_for_it() {
    let mut fleet = Fleet::start("--keep-for 1ms --keep-jobs 1", 0);
    let clients = [(); 4].map(|()| fleet.spawn("submit small.hgr"));
    fleet.log().wait_for_nth(4, "job accepted");
    fleet.add_node("");
    for mut client in clients {
        assert_eq!(client.finish().succeeds(), fleet.undisturbed("small.hgr"));
    }
    fleet.log().wait_for_nth(4, "old job removed");
}

#[test]
fn the_input_of_a_result_may_differ_only_in_the_order_of_rows() {
    let fleet = Fleet::start("", 1);
    let job = fleet.finished("small.hgr");
    let with = |rows: &str| {
        fleet.sandbox.write("again.hgr", format!("4 10\n{rows}"));
        fleet.run(&format!("result {job} --input again.hgr --output-format hif"))
    };
    with("7 8 9\n6 7\n3 2 1\n3 4 5 6\n").succeeds();
    with("1 2 4\n3 4 5 6\n6 7\n7 8 9\n").fails(2, "is not the input of job");
}
