//! Schedules and the user's choices, on a fleet and in its store.

use super::harness::Fleet;

#[test]
fn a_schedule_is_that_of_solve_and_outlasts_the_coordinator() {
    let mut fleet = Fleet::start("", 3);
    let job = "input.hgr --threshold 2 --waves --include 7 --exclude 9 --at-most 500";
    let expected = fleet.undisturbed(job);
    assert!(expected.starts_with("vertex,wave\n") && !expected.contains("\n7,"));
    assert!(fleet.run(&format!("submit {job}")).succeeds() == expected);

    let id = fleet.detach(job);
    assert!(fleet.run(&format!("result {id}")).succeeds() == expected);
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    let fetch = format!("result {id} --input input.hgr --threshold 2 --report run.html");
    assert!(fleet.run(&fetch).succeeds() == expected);
    fleet.run(&format!("result {id} --complement")).fails(2, "waves have no --complement");
}

#[test]
fn a_stored_set_keeps_its_choices() {
    let fleet = Fleet::start("", 2);
    fleet.sandbox.write("path.txt", "a b\nb c\nc d\nd e\n");
    let id = fleet.detach("path.txt --include b --exclude d");
    assert_eq!(fleet.run(&format!("result {id}")).succeeds(), "b\ne\n");
    fleet.run(&format!("result {id} --input path.txt --output-format hif")).succeeds();
}
