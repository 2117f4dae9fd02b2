//! Outputs that can't or mustn't be written, odd kinds of output, and signals.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Duration;

use crate::support::{Folder, ROUTING, Run};

#[test]
fn an_unwritable_output_is_reported_before_solving() {
    let folder = Folder::with_hard_instance();
    for arguments in [
        "no/such",
        ".",
        "new/",
        "out --report no/such",
        "out --plot no/such",
    ] {
        let run = folder
            .run(&format!("hard.in {arguments}"))
            .exits(2)
            .says("can't write");
        assert!(!run.stderr.contains("loss"), "{run:#?}");
    }
    assert!(!folder.path("out").exists() && !folder.path("new").exists());
}

#[test]
fn a_failed_run_leaves_an_earlier_output_untouched() {
    let folder = Folder::new();
    folder.write("out", "earlier");
    folder.write("bad.in", "grid 5 5\n");
    let run = folder.run("bad.in out").exits(2);
    run.says("bad.in: line 1: found the end of the file, expected 'propagation loss'");
    folder.run("waveguide.in out --report no/such").exits(2);
    assert_eq!(folder.read("out"), "earlier");
}

#[test]
fn no_input_is_ever_overwritten() {
    let folder = Folder::new();
    let instance = folder.read("waveguide.in");
    folder.write("start", ROUTING);
    symlink("waveguide.in", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("waveguide.in"), folder.path("hard")).unwrap();
    for arguments in [
        "waveguide.in ./waveguide.in",
        "waveguide.in soft",
        "waveguide.in hard",
        "waveguide.in out --report waveguide.in",
        "waveguide.in out --warm-start start --certificate start",
        "plot waveguide.in start -o start",
        "grade waveguide.in start --csv start",
    ] {
        folder.run(arguments).exits(2).says("it is also an input");
    }
    folder
        .run("tree.in waveguide.in")
        .exits(2)
        .says("it holds an instance");
    assert_eq!(
        (folder.read("waveguide.in"), folder.read("start")),
        (instance, ROUTING.into())
    );
}

#[test]
fn two_outputs_may_not_be_one_file() {
    let folder = Folder::new();
    for arguments in ["out --report ./out", "- --report /dev/stdout"] {
        folder
            .run(&format!("tree.in {arguments}"))
            .exits(2)
            .says("two outputs");
    }
    folder.run("tree.in /dev/null --report /dev/null").exits(0);
}

#[test]
fn swapped_files_are_recognized() {
    let folder = Folder::new();
    folder.write("out", ROUTING);
    folder.run("out waveguide.in").exits(2).says("swapped");
    folder
        .run("check out waveguide.in")
        .exits(2)
        .says("swapped");
    // This tree's solution also reads as an instance of three pins.
    folder.write("row.in", "4\n0 0\n1 0\n2 0\n3 0\n");
    for _again in 0..2 {
        folder.run("row.in row.out").exits(0);
    }
    folder.run("row.out row.in").exits(2).says("swapped");
}

#[test]
fn a_link_as_output_stays_a_link_and_a_file_keeps_its_permissions() {
    let folder = Folder::new();
    symlink("target", folder.path("link")).unwrap();
    folder.run("tree.in link").exits(0);
    fs::set_permissions(folder.path("target"), Permissions::from_mode(0o640)).unwrap();
    folder.run("tree.in link").exits(0);
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.objective("tree.in", "target"), 156);
    let mode = fs::metadata(folder.path("target"))
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o640);
}

#[test]
fn pipes_and_descriptors_work_as_output() {
    let folder = Folder::new();
    let tree = "156\n0 1\n2 6\n3 7\n";
    for script in [
        "picopt tree.in /dev/stdout",
        "picopt tree.in /dev/fd/3 3>&1",
        "mkfifo fifo; cat fifo & picopt tree.in fifo; wait",
        "echo first > log; picopt tree.in /dev/stdout >> log; tail -n +2 log",
    ] {
        assert_eq!(folder.shell(script).exits(0).stdout, tree, "{script}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::new();
    folder.write("out", ROUTING);
    for (arguments, code) in [
        ("waveguide.in -", 2),
        ("waveguide.in other -v", 0),
        ("check waveguide.in out", 0),
        ("completions zsh", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(code), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_for_one_output_does_not_cost_the_others() {
    let folder = Folder::new();
    let run = folder.run("tree.in /dev/full --report -").exits(2);
    assert_eq!(run.says("can't write /dev/full").json()["objective"], 156);
}

#[test]
fn a_signal_ends_the_run_with_its_best_solution() {
    let folder = Folder::with_hard_instance();
    for signal in ["INT", "TERM"] {
        let mut command = folder.command(&format!("hard.in {signal} --report -"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap());
        let mut rows = log.by_ref().lines().map(Result::unwrap);
        assert!(rows.any(|row| row.contains("loss")));
        folder
            .shell(&format!("kill -{signal} {}", child.id()))
            .exits(0);
        let report = Run::from(child.wait_with_output().unwrap()).exits(0).json();
        assert_eq!(report["stop_reason"], "interrupted");
        assert_eq!(report["objective"], folder.objective("hard.in", signal));
    }
}

#[test]
fn a_second_ctrl_c_ends_a_run_that_the_first_could_not() {
    let folder = Folder::new();
    folder.run("generate waveguide --nets 1000 -o in").exits(0);
    folder.write("report", "earlier");
    let mut command = folder.command("in - --time-limit 0 --report report -q");
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    // The solution is more than the pipe holds, so the run is stuck from here on.
    let stdout = child.stdout.as_mut().unwrap();
    stdout.read_exact(&mut [0]).unwrap();
    let mut presses = 0;
    while child.try_wait().unwrap().is_none() {
        assert!(presses < 300, "Ctrl-C is ignored");
        folder.shell(&format!("kill -INT {}", child.id())).exits(0);
        presses += 1;
        std::thread::sleep(Duration::from_millis(200));
    }
    assert!(presses >= 2);
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(folder.read("report"), "earlier");
    assert!(!folder.shell("ls -a").stdout.contains(".picopt-"));
}

#[test]
fn a_killed_run_leaves_a_legal_file_to_resume_from() {
    let folder = Folder::with_hard_instance();
    let mut child = folder.command("hard.in out -q").spawn().unwrap();
    while !folder.path("out").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    assert_eq!(
        child.wait().unwrap().code(),
        None,
        "it ended before it saved"
    );
    let saved = folder.objective("hard.in", "out");
    folder
        .run("hard.in out --warm-start out --heuristic-only")
        .exits(0);
    assert!(folder.objective("hard.in", "out") <= saved);
}

#[cfg(target_os = "linux")]
#[test]
fn what_is_past_the_limits_is_refused_within_little_memory() {
    let folder = Folder::new();
    folder.write("wide.in", "grid 16000 16000\n");
    folder.write("many.in", "1000000000\n");
    for (file, reason) in [
        ("wide.in", "expected at most 4194304"),
        ("many.in", "from 0 to 2000000"),
        ("/dev/zero", "larger than 128 MiB"),
    ] {
        let script = format!("ulimit -v 1000000; picopt {file} out");
        folder.shell(&script).exits(2).says(reason);
    }
}
